/** The folder of `baseline: true`. */
export const DEFAULT_FOLDER = 'log-baseline';

/** Where a baseline lies. Each path has forward slashes. */
export interface Location {
  /** The folder of the nearest package.json above the test file. */
  readonly root: string;
  /** The baseline's own folder. */
  readonly folder: string;
  /** The test file's path from the root. */
  readonly testFile?: string;
}

/** What a baseline needs of a file system. */
export interface BaselineFiles {
  /** Without a test file, it starts from the working directory. */
  locate(testFile: string | undefined, folderName: string): Location;
  /** The folders around a package whose paths differ from machine to machine. */
  machineFoldersOf(root: string): string[];
  exists(path: string): boolean;
  /** Undefined if there is no such file. */
  read(path: string): string | undefined;
  /** Replaces a file whole or not at all. With no text, it removes the file. */
  write(path: string, text: string | undefined): void;
  /** The JSON files at any depth of a folder, by their paths from it. */
  list(folder: string): string[];
  /** Changes JSON data that all workers of this run share, one worker at a time, and returns it. */
  shareInRun<Data>(key: string, change: (data: Data | undefined) => Data): Data;
}
