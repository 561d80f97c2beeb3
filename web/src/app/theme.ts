import { Store } from "../lib/store";

type Theme = "light" | "dark";

const KEY = "iadp.theme";
const systemIsDark = matchMedia("(prefers-color-scheme: dark)");

function wanted(): Theme {
  const chosen = localStorage.getItem(KEY);
  if (chosen === "light" || chosen === "dark") return chosen;
  return systemIsDark.matches ? "dark" : "light";
}

export const theme = new Store(wanted());

function apply(): void {
  document.documentElement.dataset.theme = wanted();
  theme.set(wanted());
}

export function toggleTheme(): void {
  localStorage.setItem(KEY, theme.value === "dark" ? "light" : "dark");
  apply();
}

/** A colour of the present theme, for canvases, which cannot use CSS variables. */
export const themeColour = (name: string): string =>
  getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);

systemIsDark.addEventListener("change", apply);
addEventListener("storage", apply);
apply();
