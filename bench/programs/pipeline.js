/** @param {number[]} numbers */
export function total(numbers) {
  let sum = 0;
  for (let i = 0; i < numbers.length; i++) {
    const x = numbers[i] * 3;
    if (x % 2 === 0) sum += x;
  }
  return sum;
}
