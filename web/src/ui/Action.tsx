import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import { API, type ApiError, asApiError, exchange } from "../api/client";
import { token } from "../api/token";
import { Icon } from "./Icon";
import { notice } from "./notice";

interface ActionProps {
  run: () => Promise<unknown>;
  children: ComponentChildren;
  class?: string;
  label?: string;
  disabled?: boolean;
}

/** A button that does one thing at a time, and says so when it fails. */
export function Action({ run, children, label, ...rest }: ActionProps): VNode {
  const [busy, setBusy] = useState(false);
  const onClick = (): void => {
    if (busy) return;
    setBusy(true);
    notice.set(null);
    run()
      .catch((error: Error) => notice.set(error.message))
      .finally(() => setBusy(false));
  };
  return (
    <button
      type="button"
      {...rest}
      aria-label={label}
      title={label}
      aria-busy={busy}
      onClick={onClick}
    >
      {children}
    </button>
  );
}

interface Submission {
  busy: boolean;
  error?: ApiError;
  onSubmit: (event: Event) => void;
  clearError: () => void;
}

/** The same for a form, which shows the error itself. */
export function useSubmission(
  submit: (fields: FormData, form: HTMLFormElement) => Promise<unknown>,
): Submission {
  const [busy, setBusy] = useState(false);
  const [error, setError] = useState<ApiError>();
  const onSubmit = (event: Event): void => {
    event.preventDefault();
    if (busy) return;
    setBusy(true);
    setError(undefined);
    const form = event.target as HTMLFormElement;
    submit(new FormData(form), form)
      .catch((thrown: unknown) => setError(asApiError(thrown)))
      .finally(() => setBusy(false));
  };
  return { busy, error, onSubmit, clearError: () => setError(undefined) };
}

interface DownloadProps {
  path: string;
  file: string;
  children: ComponentChildren;
  /** Large files go straight to the disk, unless a token has to travel with the request. */
  large?: boolean;
}

export function Download({ path, file, large, children }: DownloadProps): VNode {
  const save = (href: string): void =>
    Object.assign(document.createElement("a"), { href, download: file }).click();
  const run = async (): Promise<void> => {
    if (large && !token.value) return save(API + path);
    const address = URL.createObjectURL(await exchange(path, { patience: 0 }, (r) => r.blob()));
    save(address);
    setTimeout(() => URL.revokeObjectURL(address), 60_000);
  };
  return (
    <Action run={run}>
      <Icon name="download" /> {children}
    </Action>
  );
}
