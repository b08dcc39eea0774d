// Random texts for `code` signals. They keep to operations that are exact in every JavaScript engine.

import fc from "fast-check";

export const INPUTS = Float32Array.from({ length: 48 }, (_, i) =>
  i % 5 === 0 ? i % 3 : 9 * Math.sin(i * i),
);

const among = (words) => fc.constantFrom(...words.split(" "));
/** Makes the arbitrary of a text, from a template whose holes are arbitraries. */
const text = (strings, ...holes) =>
  fc.tuple(...holes).map((parts) => String.raw({ raw: strings }, ...parts));
const limited = (...choices) => fc.oneof({ maxDepth: 4, depthIdentifier: "program" }, ...choices);
const variable = among("a b y");

const { number, statement } = fc.letrec((tie) => {
  const [n, test, s] = ["number", "test", "statement"].map(tie);
  return {
    number: limited(
      among(
        "a b x y c k a b x 0 -0 1 2 0.5 3.7 4294967301 1e30 NaN Infinity sampleRate list.length Math.PI",
      ).map((word) => `(${word})`),
      text`(${n} ${among("+ - * / % & | ^ << >> >>>")} ${n})`,
      text`(${n} ${among("+ - *")} ${n})`,
      text`(${variable} += ${n} * (${n} - ${variable}))`,
      text`(${among("- + ~")} ${fc.oneof(n, test)})`,
      text`(${test} ? ${n} : ${n})`,
      text`(${n} ${among("&& ||")} ${n})`,
      text`(${variable} ${among("= += -= *= |=")} ${n})`,
      fc.oneof(
        text`(${variable}${among("++ --")})`,
        text`(--${variable})`,
        text`(list[${n} & 3]++)`,
      ),
      text`Math.${among("abs floor ceil round trunc sqrt sign fround")}(${n})`,
      text`${among("Math.min Math.max Math.imul own")}(${n}, ${n})`,
      fc.oneof(text`list[${n} & 3]`, text`(list[${n}] || 0)`),
      text`(list[a = ${n} & 3] ${among("= +=")} ${n})`,
      text`${among("first second")}(${n})`,
    ),
    test: limited(
      text`(${n} ${among("< <= > >= === !== == !=")} ${n})`,
      text`(!${n})`,
      text`(${test} ${among("&& || ===")} ${test})`,
    ),
    statement: limited(
      text`${variable} = ${n};`,
      text`if (${fc.oneof(test, n)}) ${s} else ${s}`,
      text`{ if (${test}) return safe(${n}); }`,
      text`{ const kept = ${n}; { let b = kept; ${s} a = kept + b; } }`,
      text`for (let i = ${among("0 1 5")}; i < 3; ${among("i++ i+=2")}) { if (${test}) ${among("break continue")}; b += i; ${s} }`,
      text`for (let i = 1; i >= 0; i--) { const fresh = new Float32Array(2); fresh[i] += ${n}; a += fresh[0] + fresh[1]; }`,
    ),
  };
});

export const anyProgram = text`(sampleRate) => {
  let a = 1, b = -2.5;
  const k = 96000 / sampleRate, list = new Float32Array(4);
  for (let i = 0; i < list.length; i++) list[i] = i * k + a++;
  const summer = (sum) => (step) => (sum += step);
  const first = summer(0), second = summer(b);
  function own(p, q) { if (p > q) return p - a++; p += q; return p; }
  const safe = (r) => (Math.abs(r) < 1e9 ? r : r > 0 ? 11 : r < 0 ? 12 : 13);
  return (x, y, c) => {
    ${statement}
    ${statement}
    const result = safe(${number});
    a = safe(a); b = safe(b);
    return safe(result + a + b);
  };
}`;
