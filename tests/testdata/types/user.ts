// The test checks this against the declarations of shapes.hql too.
import toggle, { area_of, arrow, brew, evens, head, LIMIT, norm, Option, plain, settings, Shape, span, Wind, Words } from "./shapes.hql";
import type { Id, Point } from "./shapes.hql";

export function side(shape: Shape): number {
  switch (shape.type) {
    case "circle":
      // @ts-expect-error: a circle has no side
      return shape.values.side;
    case "square":
      return shape.values.side;
  }
}
export const unwrap = (option: Option<string>): string => (option.is("some") ? option.values.value : "");
export const point: Point = { x: 1, y: 2, "tag-name": "a" };
export const numbers: number[] = [area_of(Shape.circle(1)), head([1], 2), span(1), span(1, 2), await norm(point), ...evens(4), LIMIT, ...settings.sizes];
export const others = [arrow(Wind.north), unwrap(Option.none()), brew(), brew({ cups: 2 }), plain("a").anything, toggle(true)];
new Words("w").push(new Words("v").label);

// @ts-expect-error
Shape.circle("1");
// @ts-expect-error
arrow("east");
// @ts-expect-error
export const text: string = head([1], 2);
// @ts-expect-error
span(1, 2, 3);
// @ts-expect-error
plain();
// @ts-expect-error
new Words("w").push(1);
// @ts-expect-error
export const id: Id = true;
// @ts-expect-error
export const name: number = settings.name;
// @ts-expect-error
toggle(1);
