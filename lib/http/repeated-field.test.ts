import fc from "fast-check";
import { expect, test } from "vitest";
import { repeatedField } from "./repeated-field";

test.each([
  ['{"range":"self","range":"all"}', "range"],
  ['{"a":[{"b":1},{"b":{"b":2}}], "a"\n:3}', "a"],
  ['{"é":1,"\\u00e9":2}', "é"],
  ['{"\\\\":1,"\\"":2,"\\\\":3}', "\\"],
  ['{"":1,"":2}', ""],
  ['{"a":"a","b":"\\"a\\":{","c":{"a":1},"d":["a","a"]}', undefined],
])("in %s it is %j", (text, field) => expect(repeatedField(text)).toBe(field));

test("a field is found exactly when it is given twice, whatever stands between", () => {
  const name = fc.string({ unit: fc.constantFrom(...'a"\\:{}光'), maxLength: 2 });
  fc.assert(
    fc.property(fc.array(fc.tuple(name, fc.jsonValue({ maxDepth: 3 }))), (fields) => {
      const text = `[{${fields.map((pair) => pair.map((part) => JSON.stringify(part)).join(" : "))}}]`;
      const names = fields.map(([field]) => field);
      expect(repeatedField(text)).toBe(names.find((field, index) => names.indexOf(field) < index));
    }),
    { seed: 5, numRuns: 1000 },
  );
});
