import { Store } from "../lib/store";

const KEY = "iadp.token";
const stored = (): string | null => sessionStorage.getItem(KEY) ?? localStorage.getItem(KEY);

export const token = new Store(stored());

export function saveToken(value: string, forAllTabs: boolean): void {
  (forAllTabs ? localStorage : sessionStorage).setItem(KEY, value);
  token.set(value);
}

export function forgetToken(): void {
  sessionStorage.removeItem(KEY);
  localStorage.removeItem(KEY);
  token.set(null);
}

addEventListener("storage", () => token.set(stored()));
