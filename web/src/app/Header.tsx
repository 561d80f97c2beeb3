import type { VNode } from "preact";
import { useEffect } from "preact/hooks";
import { emergencyStop, status } from "../api/status";
import { forgetToken, token } from "../api/token";
import { useStore } from "../lib/store";
import { Icon } from "../ui/Icon";
import { notice } from "../ui/notice";
import { route } from "./router";
import { theme, toggleTheme } from "./theme";

const SECTIONS: [string, string, RegExp][] = [
  ["Home", "/", /^\/$/],
  ["Runs", "/runs", /^\/(runs|compare|new|logs)/],
  ["Sweeps", "/sweeps", /^\/sweeps/],
  ["Plants", "/plants", /^\/plants/],
  ["API", "/api", /^\/api/],
];

function stopEverything(): void {
  notice.set(null);
  emergencyStop().catch((error: Error) =>
    notice.set(`The emergency stop was not confirmed. Use the hardware stop. ${error.message}`),
  );
}

function EmergencyStop(): VNode {
  useEffect(() => {
    const onKey = (event: KeyboardEvent): void => {
      if (!event.altKey || event.ctrlKey || event.code !== "KeyX") return;
      event.preventDefault();
      stopEverything();
    };
    addEventListener("keydown", onKey, true);
    return () => removeEventListener("keydown", onKey, true);
  }, []);
  return (
    <button
      type="button"
      class="estop"
      aria-keyshortcuts="Alt+X"
      title="Stops every run and refuses new ones (Alt+X)"
      onClick={stopEverything}
    >
      <Icon name="octagon" /> Emergency stop
    </button>
  );
}

function Activity(): VNode | null {
  const { link, running } = useStore(status);
  if (link !== "up" || running.length === 0) return null;
  const target = running.length === 1 ? `#/runs/${running[0]}` : "#/runs?state=running";
  return (
    <a class="badge running" href={target}>
      {running.length} running
    </a>
  );
}

export function Header(): VNode {
  const { path } = useStore(route);
  const other = useStore(theme) === "dark" ? "light" : "dark";
  const signedIn = useStore(token) !== null;
  return (
    <div class="topbar">
      <a class="brand" href="#/">
        <img src="favicon.svg" alt="" width="26" height="26" /> iadp
      </a>
      <nav aria-label="Sections">
        {SECTIONS.map(([label, target, pattern]) => (
          <a key={target} href={`#${target}`} aria-current={pattern.test(path) && "page"}>
            {label}
          </a>
        ))}
      </nav>
      <div class="row">
        <Activity />
        {signedIn && (
          <button type="button" class="quiet sign-out" onClick={forgetToken}>
            Sign out
          </button>
        )}
        <button
          type="button"
          class="quiet square"
          aria-label={`Use the ${other} theme`}
          title={`Use the ${other} theme`}
          onClick={toggleTheme}
        >
          <Icon name={other} />
        </button>
        <EmergencyStop />
      </div>
    </div>
  );
}
