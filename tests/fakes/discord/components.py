"""Buttons and forms: their documented limits."""

_ROW, _BUTTON, _TEXT_INPUT, _LABEL = 1, 2, 4, 18


def buttons_in(rows):
    return [each for row in rows or [] for each in row.get("components", []) if each["type"] == _BUTTON]


def inputs_in(form):
    return [each for row in form["components"] for each in row.get("components") or [row["component"]]]


def row_problems(rows):
    problems = ["over 5 action rows"] * (len(rows) > 5)
    for row in rows:
        if row.get("type") != _ROW or not 1 <= len(row.get("components", [])) <= 5:
            problems.append("a message's component must be an action row of 1 to 5")
    buttons = buttons_in(rows)
    for button in buttons:
        problems += _length(button, "label", 80) + _length(button, "custom_id", 100)
        problems += ["a button's style is not 1 to 4"] * (button.get("style") not in (1, 2, 3, 4))
    return problems + ["a custom_id is repeated"] * (
        len({b.get("custom_id") for b in buttons}) < len(buttons)
    )


def form_problems(form):
    problems = _length(form, "title", 45) + _length(form, "custom_id", 100)
    problems += ["a form has 1 to 5 components"] * (not 1 <= len(form["components"]) <= 5)
    for row, field in zip(form["components"], inputs_in(form), strict=True):
        problems += _length(row if row["type"] == _LABEL else field, "label", 45)
        problems += _length(row, "description", 100, 0) + _length(field, "placeholder", 100, 0)
        problems += _length(field, "custom_id", 100) + _length(
            field, "value", field.get("max_length", 4000), 0
        )
        problems += ["only text inputs are known here"] * (field["type"] != _TEXT_INPUT)
    return problems


def filled(form, text):
    """As Discord sends a form back, with `text` in each input."""
    rows = []
    for number, (row, field) in enumerate(zip(form["components"], inputs_in(form), strict=True)):
        typed = {"type": _TEXT_INPUT, "id": 100 + number, "custom_id": field["custom_id"], "value": text}
        inside = {"component": typed} if row["type"] == _LABEL else {"components": [typed]}
        rows.append({"type": row["type"], "id": number + 1} | inside)
    return rows


def _length(part, key, most, least=1):
    size = len((part.get(key) or "").encode("utf-16-le")) // 2
    return [] if least <= size <= most else [f"{key} has {size} characters, not {least} to {most}"]
