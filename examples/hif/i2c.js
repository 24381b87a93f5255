// A simulated I2C bus, as a table of HIF functions: `Call 0` reads and `Call 1` writes.

const CONTROLLER = 1;
const NO_CONTROLLER = { type: "FunctionError", code: 1 };
const NO_DEVICE = { type: "FunctionError", code: 2 };

/** A device has 256 registers, and a pointer that moves on with each byte. */
function device(...firstRegisters) {
  const registers = new Uint8Array(256);
  registers.set(firstRegisters);
  return { registers, pointer: 0 };
}

const devices = new Map([
  [0x48, device(0x19, 0x40)], // a thermometer
  [0x50, device(0xca, 0xfe)], // an EEPROM
  [0x68, device(0x30, 0x59, 0x23)], // a clock
]);

/** Both functions take a controller, an address, a register or None, and one more number. Gives a device or a failure. */
function select(stack) {
  if (stack.length < 4) return { type: "MissingParameters" };
  for (const index of [0, 1, 3]) {
    if (stack.at(index - 4) === null) return { type: "EmptyParameter", index };
  }
  if (stack.at(-4) !== CONTROLLER) return NO_CONTROLLER;
  const found = devices.get(stack.at(-3));
  if (found === undefined) return NO_DEVICE;
  found.pointer = stack.at(-2) ?? found.pointer;
  return found;
}

/** The last argument is the number of bytes to read. */
function i2cRead(stack, _data, scratch) {
  const selected = select(stack);
  if ("type" in selected) return selected;
  const length = stack.at(-1);
  if (length > scratch.length) return { type: "ReturnValueOverflow" };
  for (let index = 0; index < length; index++) scratch[index] = selected.registers[selected.pointer++ % 256];
  return length;
}

/** The last argument is the byte to write. */
function i2cWrite(stack) {
  const selected = select(stack);
  if ("type" in selected) return selected;
  if (stack.at(-1) > 0xff) return { type: "BadParameter", index: 3 };
  selected.registers[selected.pointer++ % 256] = stack.at(-1);
  return 0;
}

export const functions = [i2cRead, i2cWrite];
