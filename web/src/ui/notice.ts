import { Store } from "../lib/store";

/** Why the last action failed, shown under the top bar until it is dismissed. */
export const notice = new Store<string | null>(null);
