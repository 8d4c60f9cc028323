import { workspace } from '../cases/workspace.svelte.ts';
import { messageOf } from '../kit/format.ts';

/** Files of two folders may share a name, so the path is the name. The bytes are not copied. */
const atPath = (file: File, path: string): File =>
  path && path !== file.name ? new File([file], path, { lastModified: file.lastModified }) : file;

async function* filesIn(entry: FileSystemEntry): AsyncGenerator<File> {
  const path = entry.fullPath.replace(/^\//, '');
  try {
    if (entry.isFile) {
      yield atPath(
        await new Promise<File>((...settle) => (entry as FileSystemFileEntry).file(...settle)),
        path,
      );
      return;
    }
    const reader = (entry as FileSystemDirectoryEntry).createReader();
    const children: FileSystemEntry[] = [];
    // A reader gives a hundred entries at a time, and then none.
    for (let count = -1; count < children.length;) {
      count = children.length;
      children.push(...(await new Promise<FileSystemEntry[]>((...settle) => reader.readEntries(...settle))));
    }
    for (const child of children.sort((a, b) => (a.name < b.name ? -1 : 1))) yield* filesIn(child);
  } catch (error) {
    workspace.notify(`${path} could not be read, and was left out: ${messageOf(error)}`, 'error');
  }
}

/** The ways in which files reach a case. */
class Intake {
  /** Set while the dialog for pasted text is open. */
  pastedText = $state<string>();
  pickers = $state<{ files?: HTMLInputElement; folder?: HTMLInputElement }>({});

  async addPicked(input: HTMLInputElement): Promise<void> {
    const files = Array.from(input.files ?? [], (file) => atPath(file, file.webkitRelativePath));
    if (input.webkitdirectory) files.sort((a, b) => (a.name < b.name ? -1 : 1));
    // Otherwise, picking the same file again would be no change.
    input.value = '';
    await workspace.addFiles(files);
  }

  async addTransferred(transfer: DataTransfer): Promise<void> {
    // A transfer can be read only until the first wait.
    const items = Array.from(transfer.items, (item) => ({
      entry: item.webkitGetAsEntry(),
      file: item.getAsFile(),
    }));
    const files: File[] = [];
    for (const { entry, file } of items) {
      if (entry?.isDirectory) for await (const inner of filesIn(entry)) files.push(inner);
      else if (file) files.push(file);
    }
    if (files.length === 0) workspace.notify('There was no file in what was dropped.');
    await workspace.addFiles(files);
  }
}

export const intake = new Intake();
