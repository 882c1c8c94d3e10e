/** AltGr types characters, though Windows reports it as Ctrl and Alt. */
export function isShortcut(event: KeyboardEvent): boolean {
  return (event.ctrlKey || event.metaKey) &&
    !event.getModifierState("AltGraph");
}

/** Whether a key types a character, or begins one in an input method. */
export function isCharacter(key: string): boolean {
  return /^(.|Dead|Process)$/u.test(key);
}

/** Whether this is Ctrl with a letter, or with its key on a non-Latin layout. */
export function isCtrl(event: KeyboardEvent, letter: string): boolean {
  const { ctrlKey, altKey, shiftKey, key, code } = event;
  if (!ctrlKey || altKey || shiftKey) return false;
  return /^[ -~]$/.test(key)
    ? key.toUpperCase() === letter
    : code === `Key${letter}`;
}
