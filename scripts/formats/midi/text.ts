// MIDI files do not say how their text is encoded.

import { asset } from "../../assets";

function span(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_, i) => first + i);
}

/** The bytes of Shift JIS's two-byte characters. */
export const SHIFT_JIS_PAIRS = {
  leads: [...span(0x81, 0x9f), ...span(0xe0, 0xee)],
  trails: span(0x40, 0xfc),
};
const HALF_WIDTH_KANA_OFFSET = 0xff61 - 0xa1;
/** Windows' characters from 0x80 on, where Latin-1 has none. */
const WINDOWS_LATIN = "€ ‚ƒ„…†‡ˆ‰Š‹Œ Ž  ‘’“”•–—˜™š›œ žŸ";
const LONGEST_TEXT_BYTES = 4096;

function fromUtf8(bytes: number[]): string | undefined {
  try {
    return decodeURIComponent(
      bytes.map((byte) => `%${byte.toString(16).padStart(2, "0")}`).join(""),
    );
  } catch {
    return undefined;
  }
}

/** Much Latin-1 is valid Shift JIS too, so the result has to look Japanese as well. */
function fromShiftJis(bytes: number[]): string | undefined {
  const { leads, trails } = SHIFT_JIS_PAIRS;
  const table = asset("shiftJis");
  let text = "";
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    const [row, column] = [leads.indexOf(byte), trails.indexOf(bytes[at + 1])];
    if (byte < 0x80) text += String.fromCharCode(byte);
    else if (byte >= 0xa1 && byte <= 0xdf)
      text += String.fromCharCode(byte + HALF_WIDTH_KANA_OFFSET);
    else if (row < 0 || column < 0) return undefined;
    else {
      text += table[row * trails.length + column];
      at++;
    }
  }
  const isUnlikeLatin = bytes.some(
    (byte, at) =>
      (byte >= 0x80 && byte < 0xa0) || Math.min(byte, bytes[at + 1], bytes[at + 2]) >= 0xa0,
  );
  const isJapanese = /[\u3000-\uffef]{2}/.test(text) || !/[a-z]/i.test(text);
  return isUnlikeLatin && isJapanese && !text.includes("\ufffd") ? text : undefined;
}

function fromLatin(bytes: number[]): string {
  return bytes.map((byte) => WINDOWS_LATIN[byte - 0x80] ?? String.fromCharCode(byte)).join("");
}

export function decodeText(data: Uint8Array): string {
  const bytes = [...data.subarray(0, LONGEST_TEXT_BYTES)].filter((byte) => byte !== 0);
  return (fromUtf8(bytes) ?? fromShiftJis(bytes) ?? fromLatin(bytes)).trim();
}

export function encodeUtf8(text: string): number[] {
  const escaped = encodeURIComponent(text.replace(/\p{Surrogate}/gu, "?"));
  return (escaped.match(/%..|./g) ?? []).map((each) =>
    each.length > 1 ? Number.parseInt(each.slice(1), 16) : each.charCodeAt(0),
  );
}
