// The buttons, the slider and the keys of a stepper. A page may have two: the scanner's and the parser's.

const KEYS = { Home: "first", ArrowLeft: "back", ArrowRight: "next", End: "last" };
const steppers = [];
let lastUsed = null;

// `show` draws the step of a given time. The function that comes back goes to a time.
function startControls(section, prefix, count, show) {
  const part = (name) => byId(prefix + name), slider = part("slider");
  let time = 0, timer = null;

  function go(to) {
    slider.value = time = Math.max(0, Math.min(to, count - 1));
    part("counter").textContent = `${time + 1} / ${count}`;
    part("first").disabled = part("back").disabled = time === 0;
    part("last").disabled = part("next").disabled = time === count - 1;
    show(time);
    if (time === count - 1) pause();
  }

  function pause() {
    clearInterval(timer);
    timer = null;
    part("play").textContent = "▶";
  }

  function play() {
    if (timer) return pause();
    timer = setInterval(() => go(time + 1), 600);
    part("play").textContent = "❚❚";
    go(time === count - 1 ? 0 : time + 1);
  }

  const move = (to) => (pause(), go(to));
  const moves = { first: () => move(0), back: () => move(time - 1), next: () => move(time + 1), last: () => move(Infinity) };
  const stepper = { section, moves, slider };
  for (const [name, action] of Object.entries(moves)) part(name).addEventListener("click", action);
  part("play").addEventListener("click", play);
  slider.max = count - 1;
  slider.addEventListener("input", () => move(Number(slider.value)));
  for (const type of ["pointerdown", "focusin"]) section.addEventListener(type, () => (lastUsed = stepper));
  steppers.push(stepper);
  go(0);
  return move;
}

function heightInSight({ section }) {
  const { top, bottom } = section.getBoundingClientRect();
  return Math.max(0, Math.min(bottom, innerHeight) - Math.max(top, 60));
}

// The keys go to the stepper last used, unless only the other is in sight; at first, to the one most in sight.
// The arrows always step. Home and End keep their usual job unless a stepper is in sight.
addEventListener("keydown", (event) => {
  if (!steppers.length || !KEYS[event.key] || event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
  const inSight = steppers.filter(heightInSight).sort((a, b) => heightInSight(a) - heightInSight(b));
  const candidates = inSight.length ? inSight : steppers;
  const stepper = candidates.includes(lastUsed) ? lastUsed : candidates.at(-1);
  if (!inSight.length && !event.key.startsWith("Arrow")) return;
  if (inSight.length || event.target === stepper.slider) event.preventDefault();
  stepper.moves[KEYS[event.key]]();
});
