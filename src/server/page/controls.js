// The parts of forms.

/** @param {Event} event */
const inputOf = (event) => /** @type {HTMLInputElement} */ (event.target);

/**
 * @param {Record<string, unknown>} properties
 * @param {(value: string) => void} [onInput]
 */
export function input(properties, onInput) {
  const oninput = (/** @type {Event} */ event) => onInput && onInput(inputOf(event).value.trim());
  return /** @type {HTMLInputElement} */ (el("input", { type: "text", autocomplete: "off", ...properties, oninput }));
}

/**
 * @param {Record<string, unknown>} properties
 * @param {[string | number, string][]} options Each has a value and its text.
 * @param {string | number} chosen
 * @param {(value: string) => void} [onChange]
 */
export function select(properties, options, chosen, onChange) {
  const onchange = (/** @type {Event} */ event) => onChange && onChange(inputOf(event).value);
  return /** @type {HTMLSelectElement} */ (el("select", { ...properties, onchange },
    options.map(([value, text]) => el("option", { value, selected: String(value) === String(chosen) }, text))));
}

/**
 * @param {Child} text
 * @param {boolean} checked
 * @param {(isOn: boolean) => void} onChange
 */
export function checkbox(text, checked, onChange) {
  const onchange = (/** @type {Event} */ event) => onChange(inputOf(event).checked);
  return el("label.check", null, el("input", { type: "checkbox", checked, onchange }), el("span", null, text));
}

/**
 * @param {string} text
 * @param {Child} control
 * @param {Child} [hint]
 */
export const labelled = (text, control, hint) => el("div.field", null, el("label", null, el("span", null, text), control), hint && el("small", null, hint));

/**
 * A button that asks for a file.
 * @param {string} spec
 * @param {string} text
 * @param {(file: File) => void} onFile
 */
export function fileButton(spec, text, onFile) {
  const picker = input({ type: "file", hidden: "", "aria-label": text });
  picker.onchange = () => {
    if (picker.files && picker.files.length > 0) onFile(picker.files[0]);
    picker.value = "";
  };
  return el("span", null, el(spec, { onclick: () => picker.click() }, text), picker);
}
