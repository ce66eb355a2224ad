// Asking the server for an edit, or for another step or slide, and showing what comes back.

import { letGo } from "./dragging.js";
import { stop } from "./playing.js";
import { ask, inTurn } from "./requests.js";
import { byId, panelNumber, show, view, working } from "./view.js";

// `given` is called when its turn comes. It resolves to true if the server did as it was asked.
export function send(action, given = () => ({}), words = "") {
  stop();
  letGo();
  return inTurn(() =>
    working(words, async () => {
      const { step, slide } = view.state;
      const where = { step, slide, panel: panelNumber(), only: byId("only").checked };
      show(await ask("message", { do: action, ...where, ...given() }));
      return true;
    }),
  );
}

const within = (number, most) => Math.min(Math.max(number, 1), most);

export const goToStep = (step) => send("show", () => ({ step: within(step(), view.state.labels.length), slide: 0 }));
export const goToSlide = (slide) => send("show", () => ({ slide: within(slide(), view.state.slides.length) }));

// Among the slides if one is on view, and otherwise among the steps.
export function goTo(number) {
  return view.state.slide ? goToSlide(() => number(view.state.slide)) : goToStep(() => number(view.state.step));
}
