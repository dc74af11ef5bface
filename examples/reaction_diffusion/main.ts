import { load, type Recipe } from "./dish.sor";

const RECIPES: Record<string, Recipe> = {
  Coral: { feed: 0.0545, kill: 0.062 },
  Maze: { feed: 0.029, kill: 0.057 },
  Cells: { feed: 0.0367, kill: 0.0649 },
  Waves: { feed: 0.014, kill: 0.045 },
};
const STEPS_PER_FRAME = 12;

const canvas = document.querySelector("canvas")!;
const menu = document.querySelector("select")!;
const status = document.querySelector("output")!;
const size = canvas.width;
const pixels = new Uint8Array(4 * size * size);
const image = new ImageData(new Uint8ClampedArray(pixels.buffer), size);

const { Dish } = await load();
let dish = seededDish();
let steps = 0;

function seededDish(): ReturnType<typeof Dish.create> {
  const fresh = Dish.create(size);
  const anywhere = (): number => Math.floor(Math.random() * size);
  for (let drop = 0; drop < 24; drop++) fresh.seed(anywhere(), anywhere(), 4);
  return fresh;
}

function drawFrame(): void {
  const start = performance.now();
  dish.advance(RECIPES[menu.value], STEPS_PER_FRAME);
  dish.paint(pixels);
  steps += STEPS_PER_FRAME;
  status.value = `step ${steps}, ${(performance.now() - start).toFixed(1)} ms a frame`;
  canvas.getContext("2d")!.putImageData(image, 0, 0);
  requestAnimationFrame(drawFrame);
}

menu.append(...Object.keys(RECIPES).map((name) => new Option(name)));

document.querySelector("button")!.onclick = () => {
  dish.free();
  dish = seededDish();
  steps = 0;
};

canvas.onpointerdown = canvas.onpointermove = ({ buttons, offsetX, offsetY }) => {
  const scale = size / canvas.clientWidth;
  if (buttons === 1) dish.seed(Math.floor(offsetX * scale), Math.floor(offsetY * scale), 4);
};

drawFrame();
