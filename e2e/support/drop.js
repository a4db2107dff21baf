/** Drags files or folders from the disk onto the window, as the operating system would. */
export async function dropFiles(page, files, at = { x: 40, y: 20 }) {
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files, dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop']) {
    await session.send('Input.dispatchDragEvent', { type, ...at, data });
  }
  await session.detach();
}
