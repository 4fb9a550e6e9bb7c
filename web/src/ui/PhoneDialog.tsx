import { useSignal } from "@preact/signals";
import { encode } from "uqr";
import { attempt, studio } from "../api";
import { phoneUrls } from "../state/live";
import { Dialog, Trouble } from "./parts";

export const cameraPage = (base: string, cameraId: string) => `${base}#${encodeURIComponent(cameraId)}`;

function QrCode({ text }: { text: string }) {
  const { size, data } = encode(text, { border: 4, ecc: "M" });
  const squares = data.flatMap((row, y) => row.map((isDark, x) => (isDark ? `M${x} ${y}h1v1h-1z` : "")));
  return (
    <svg class="code" viewBox={`0 0 ${size} ${size}`} role="img" aria-label="QR code">
      <path d={squares.join("")} />
    </svg>
  );
}

export const setPhoneAccess = async (open: boolean) => (phoneUrls.value = (await studio.setPhoneAccess({ open })).urls);

export function PhoneDialog({ cameraId, onClose }: { cameraId: string; onClose: () => void }) {
  const [failure, network] = [useSignal(""), useSignal(0)];
  const urls = phoneUrls.value;
  const url = cameraPage(urls[network.value] ?? urls[0] ?? "", cameraId);
  return (
    <Dialog title="Use a phone as the camera" isNarrow={urls.length === 0} onClose={onClose}>
      {urls.length === 0 ? (
        <div class="stack">
          <p>This opens a port to your network, until you close it or quit.</p>
          <p class="muted">
            It is encrypted, and lets in only those who have the code. They can send pictures, but see nothing of yours.
          </p>
        </div>
      ) : (
        <div class="split">
          <QrCode text={url} />
          <div class="stack">
            <ol class="advice">
              <li>Scan this with a phone on the same Wi-Fi.</li>
              <li>
                Its browser warns that the connection is not private, because this computer made its own certificate.
                Choose <b>Advanced</b> or <b>Show details</b>, and go on.
              </li>
              <li>Allow the camera, and stand the phone where it sees all of you.</li>
            </ol>
            <input
              aria-label="Address for a laptop"
              readOnly
              value={url}
              onFocus={(event) => event.currentTarget.select()}
            />
            {urls.length > 1 && (
              <select aria-label="Network" onChange={(event) => (network.value = event.currentTarget.selectedIndex)}>
                {urls.map((each) => (
                  <option key={each}>Network of {new URL(each).hostname}</option>
                ))}
              </select>
            )}
            <p class="muted">If the page does not load, let VipLive through this computer's firewall.</p>
          </div>
        </div>
      )}
      <Trouble text={failure.value} />
      <footer>
        {urls.length === 0 ? (
          <button class="primary" onClick={() => void attempt(() => setPhoneAccess(true), failure)}>
            Allow phones
          </button>
        ) : (
          <button class="primary" onClick={onClose}>
            Done
          </button>
        )}
      </footer>
    </Dialog>
  );
}
