import type { VNode } from "preact";
import { clearEmergencyStop, status } from "../api/status";
import { useStore } from "../lib/store";
import { Action } from "../ui/Action";
import { notice } from "../ui/notice";

export function Banners(): VNode {
  const { link, estop, lastHeard } = useStore(status);
  const message = useStore(notice);
  return (
    <div role="alert">
      {link === "down" && (
        <div class="banner warning">
          <p>
            <strong>The server is unreachable.</strong> Nothing on this page is live
            {lastHeard && `; it last answered at ${lastHeard.toLocaleTimeString()}`}. Trying again…
          </p>
        </div>
      )}
      {link === "up" && estop && (
        <div class="banner danger">
          <p>
            <strong>The emergency stop is latched.</strong> No run can start until you clear it.
            Clearing it restarts nothing.
          </p>
          <Action run={clearEmergencyStop}>Clear the stop</Action>
        </div>
      )}
      {message && (
        <div class="banner danger">
          <p>{message}</p>
          <button type="button" onClick={() => notice.set(null)}>
            Dismiss
          </button>
        </div>
      )}
    </div>
  );
}
