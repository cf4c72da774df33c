// The type checker knows the browser's names, so it is left to find those that are undefined.
module.exports = [
  require("@eslint/js").configs.recommended,
  { languageOptions: { sourceType: "script" }, rules: { "no-undef": "off" } },
];
