/** Makes the files and folders of a store. */
import { lchown, mkdir, stat, writeFile } from "node:fs/promises";
import { dirname } from "node:path";

export const codeOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException | undefined)?.code;

export function unlessMissing(error: unknown): undefined {
  if (codeOf(error) !== "ENOENT") throw error;
}

/** Each also makes the folders above. A file is empty, and must be new. Only the store's owner can read them. */
export type Maker = { file(path: string): Promise<void>; folder(path: string): Promise<void> };

/** What root makes is given to the folder's owner, or a repair under `sudo` would lock the server out. */
export async function makerIn(root: string): Promise<Maker> {
  const { uid, gid } = await stat(root);
  const givesAway = process.getuid?.() === 0 && uid !== 0;
  // Some file systems have no owners.
  const giveAway = async (path: string): Promise<void> =>
    givesAway ? lchown(path, uid, gid).catch(() => {}) : undefined;

  async function folder(path: string): Promise<void> {
    if (path !== root) await folder(dirname(path));
    if ((await mkdir(path, { recursive: true, mode: 0o700 })) !== undefined) await giveAway(path);
  }

  async function file(path: string): Promise<void> {
    const create = (): Promise<void> => writeFile(path, "", { flag: "wx", mode: 0o600 });
    await create().catch(async (error) => {
      unlessMissing(error);
      await folder(dirname(path));
      await create();
    });
    await giveAway(path);
  }
  return { file, folder };
}
