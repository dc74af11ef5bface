import { afterEach, expect, jest, test } from "@jest/globals";
import { whenIdle } from "../../tools/lsp/idle.ts";
import { warmUp } from "../../tools/lsp/warm-up.ts";

afterEach(() => void jest.useRealTimers());

test("steps are taken one at a time, only after a quiet spell, and until there are no more", () => {
  jest.useFakeTimers();
  let taken = 0;
  const noteWork = whenIdle({ next: () => ({ done: ++taken >= 3, value: undefined }) });
  const keepBusy = () => {
    for (let round = 0; round < 20; round++) {
      noteWork();
      jest.advanceTimersByTime(100);
    }
  };
  keepBusy();
  expect(taken).toBe(0);
  jest.advanceTimersToNextTimer();
  expect(taken).toBe(1);
  keepBusy();
  expect(taken).toBe(1);
  jest.runAllTimers();
  expect(taken).toBe(3);
});

test("the warm-up runs to its end, in many steps", () => {
  expect([...warmUp()].length).toBeGreaterThan(20);
});
