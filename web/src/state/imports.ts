import { signal } from "@preact/signals";
import { attempt } from "../api";
import { listTakes } from "./recordings";

// The server's limits, so that too much is refused before it is sent.
const mostBytes = 4e9;
const mostFiles = 50_000;
const longestName = 56;

type Files = [path: string, file: File][];

/** The folder that is being sent, and how much of it has gone, from 0 to 1. */
export const upload = signal<{ name: string; share: number }>();

const isHidden = (path: string) => path.split("/").some((part) => part.startsWith("."));

function requireFew(files: Files): void {
  if (files.length > mostFiles) throw new Error(`A folder may hold up to ${mostFiles} files.`);
}

async function collect(entry: FileSystemEntry, path: string, files: Files): Promise<void> {
  if (isHidden(path)) return;
  if (entry.isFile) {
    files.push([
      path,
      await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject)),
    ]);
    return requireFew(files);
  }

  // A reader gives a folder's entries in batches, and then none.
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const next = () => new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
  for (let batch = await next(); batch.length > 0; batch = await next())
    for (const child of batch) await collect(child, path ? `${path}/${child.name}` : child.name, files);
}

/** Unlike fetch, this tells how far the upload is. */
const post = (name: string, form: FormData) =>
  new Promise<void>((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open("POST", `/imports/${encodeURIComponent(name)}`);
    request.upload.onprogress = ({ loaded, total }) => (upload.value = { name, share: loaded / total });
    request.onload = () => (request.status === 201 ? resolve() : reject(new Error(request.responseText)));
    request.onerror = () => reject(new Error("The folder could not be sent. Check that VipLive is running."));
    request.send(form);
  });

const send = (folderName: string, gather: () => Promise<Files>) =>
  attempt(async () => {
    if (upload.value) throw new Error("Another folder is being imported. Wait for it.");
    const plain = folderName.slice(0, longestName).replace(/[\\/:*?"<>|]/g, "-");
    const name = plain.replace(/^[. ]+|[. ]+$/g, "") || "Import";
    upload.value = { name, share: 0 };
    try {
      const files = await gather();
      requireFew(files);
      if (files.length === 0) throw new Error("This folder is empty.");
      if (files.reduce((bytes, [, file]) => bytes + file.size, 0) > mostBytes)
        throw new Error(`A folder may hold up to ${mostBytes / 1e9} GB. Use 'viplive init' on a larger one.`);
      const form = new FormData();
      for (const [path, file] of files) form.append(encodeURIComponent(path), file, "file");
      await post(name, form);
      await listTakes();
    } finally {
      upload.value = undefined;
    }
  });

/** One folder, or several files as if they were in one. */
export function importDropped(entries: FileSystemEntry[]): Promise<void> {
  const folder = entries.length === 1 && entries[0]?.isDirectory ? entries[0] : undefined;
  return send(folder?.name ?? "", async () => {
    const files: Files = [];
    for (const entry of entries) await collect(entry, folder ? "" : entry.name, files);
    return files;
  });
}

/** The files of a folder that was chosen in a dialog. Their paths begin with its name. */
export function importChosen(chosen: File[]): Promise<void> {
  const files: Files = chosen.map((file) => [file.webkitRelativePath.split("/").slice(1).join("/"), file]);
  return send(chosen[0]?.webkitRelativePath.split("/")[0] ?? "", async () => files.filter(([path]) => !isHidden(path)));
}
