// The app's external functions. Each is told the input, the session id and the language, has the caller's own
// key/value store, and may be asynchronous.
const MEMBER = { name: "Amina", pin: "1234", balance: 12_450 };
const MAX_WRONG_PINS = 3;

const CROPS = [
  ["Maize", "Mahindi", 3400],
  ["Beans", "Maharagwe", 9800],
  ["Millet", "Wimbi", 7200],
  ["Sorghum", "Mtama", 5100],
  ["Cassava", "Muhogo", 2300],
  ["Rice", "Mchele", 11_500],
];
const MARKETS = [
  ["Nakuru", 0],
  ["Kitale", -200],
  ["Voi", 350],
];

export const name = () => MEMBER.name;

export const balance = async () => `KES ${MEMBER.balance.toLocaleString("en")}`;

export const prices = ({ language }) =>
  MARKETS.flatMap(([market, extra]) =>
    CROPS.map(([english, swahili, price]) => `${language === "swa" ? swahili : english}, ${market} ${price + extra}`),
  ).join("\n");

// The count is in the caller's store, so neither hanging up nor a restart of the server gives more tries.
export function check_pin({ input, store, language }) {
  const wrong = input === MEMBER.pin ? 0 : Number(store.get("wrong_pins") ?? 0) + 1;
  store.set("wrong_pins", String(wrong));
  if (wrong === 0) return { set: ["pin_is_right"] };
  const left = MAX_WRONG_PINS - wrong;
  return {
    content: language === "swa" ? `PIN si sahihi. Majaribio: ${left}` : `Wrong PIN. Tries left: ${left}`,
    reset: ["pin_is_right"],
    set: left > 0 ? [] : ["is_locked"],
  };
}

// With the flag LANG, the content is the code of the session's new language.
export const set_language = ({ input }) => ({ content: input === "2" ? "swa" : "eng", set: ["LANG"] });
