import { greet } from "./greeting.sld";

const input = document.querySelector("input");
const output = document.querySelector("output");

function update() {
  output.textContent = greet(input.value);
}

input.addEventListener("input", update);
update();
