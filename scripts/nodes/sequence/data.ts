// A stored sequence as a Dictionary, with its numbers deflated.

import {
  fromArray,
  host,
  isVariant,
  toArray,
  toBuffer,
  toDictionary,
  type Value,
  type Variant,
  VariantType,
} from "../../binding";
import { MAX_STORED_BYTES } from "../../sequence/stored";

const COMPRESSION_DEFLATE = 1;
/**
 * Stored data is nested this deeply at most, in a track's lanes. The limit also stops an array that
 * contains itself.
 */
const DEPTH = 4;

export function toData(value: unknown): Value {
  if (Array.isArray(value)) return toArray(value.map(toData));
  if (value instanceof Float64Array)
    return host.packBytes(value.buffer).call("compress", COMPRESSION_DEFLATE);
  if (Number.isInteger(value)) return BigInt(value as number);
  if (value === null || typeof value !== "object" || isVariant(value)) return value as Value;
  return toDictionary(
    Object.fromEntries(Object.entries(value).map(([key, item]) => [key, toData(item)])),
  );
}

/** Decompresses a list of numbers. Returns undefined if the bytes are damaged. */
function inflated(packed: Variant): Float64Array | undefined {
  if (packed.call("is_empty")) return new Float64Array(0);
  const bytes = toBuffer(packed.call("decompress_dynamic", MAX_STORED_BYTES, COMPRESSION_DEFLATE));
  return bytes.byteLength > 0 && bytes.byteLength % 8 === 0 ? new Float64Array(bytes) : undefined;
}

export function fromData(value: Value, depth = DEPTH): unknown {
  if (isVariant(value, VariantType.PackedByteArray)) return inflated(value);
  if (depth === 0 || !isVariant(value)) return value;
  if (value.type() === VariantType.Array)
    return fromArray(value).map((item) => fromData(item, depth - 1));
  if (value.type() !== VariantType.Dictionary) return value;
  return Object.fromEntries(
    fromArray(value.call("keys")).map((key) => [String(key), fromData(value.get(key), depth - 1)]),
  );
}
