# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""One cell's text to one field's value. A reader returns None to leave the field alone."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache

from .distinguished import parse_name, parted
from .exports import HIDDEN_PASSWORD, TYPE_NAME

# Besides white space: the invisible characters that come along when text is pasted from a page or a mail.
_INVISIBLE = "\u200b\u200c\u200d\u200e\u200f\u202a\u202c\u2060\ufeff"
_SPACES = "\xa0\u2002\u2003\u2007\u2009\u202f\u3000"
PADDING = " \t\n\r\v\f" + _SPACES + _INVISIBLE

_ODD_SPACE = re.compile(f"[{_SPACES}]| *[\t\n\r\v\f\x85\u2028\u2029]+ *")
_ADDRESS = re.compile(r"[^\s@,;|]+@[^\s@,;|]+")
_FORMATTED_NUMBER = re.compile(r"[0-9]{1,10}[.,][0-9]+(?:[eE][+-]?[0-9]{1,2})?|[0-9]{1,10}[eE][+-][0-9]{1,2}")
_TOTALS = frozenset(("total", "totals", "subtotal", "sum", "count", "summe", "gesamt", "totale", "totaal"))
_SPREADSHEET_ERRORS = frozenset(
    ("#N/A", "#REF!", "#NAME?", "#VALUE!", "#DIV/0!", "#NULL!", "#NUM!", "#SPILL!", "#CALC!", "#ERROR!")
)

# Excel writes TRUE and FALSE in its own language when it saves a CSV.
ANSWERS = {
    **dict.fromkeys(("yes", "y", "true", "t", "1", "on", "wahr", "vrai", "verdadero", "vero", "waar"), True),
    **dict.fromkeys(("no", "n", "false", "f", "0", "off", "falsch", "faux", "falso", "onwaar"), False),
    "ja": True,
    "nein": False,
    "oui": True,
    "non": False,
}
_SWITCH_POSITIONS = {"active": True, "enabled": True, "inactive": False, "disabled": False}
_AD_ACCOUNT_DISABLED = 0x2
# check_expanded refuses only cells that start with one of these.
DAMAGE_STARTS = ("System.", "Microsoft.", "[object ", "{")
# Roles, answers and groups repeat down a column.
_remembered = lru_cache(maxsize=1024)


class CellError(Exception):
    """The message completes a sentence that begins with the cell, and never repeats its text."""


def is_address(cell: object) -> bool:
    return isinstance(cell, str) and _ADDRESS.fullmatch(cell) is not None


@_remembered
def word_of(cell: str) -> str:
    """Reduce a cell to its letters and digits, in lower case. A number keeps its sign and its fraction."""
    text = unicodedata.normalize("NFKC", cell).casefold()
    if _FORMATTED_NUMBER.fullmatch(text) or re.fullmatch("-[0-9]+", text):
        return read_role(text)
    return "".join(filter(str.isalnum, text))


def check_expanded(cell: str) -> None:
    if cell.startswith(DAMAGE_STARTS) and re.fullmatch(TYPE_NAME, cell):
        raise CellError(
            "is a type's name, which stands for a list or an object that PowerShell did not expand. Export the column "
            "as text, as in Select-Object @{n='Groups'; e={$_.Groups -join ';'}}."
        )
    if cell.startswith("{") and cell.endswith(("...}", "\u2026}")):
        raise CellError("is a list that PowerShell cut short. Join it with -join ';', and use Export-Csv.")


def read_text(cell: str) -> str:
    if cell.startswith("#") and cell in _SPREADSHEET_ERRORS:
        raise CellError("is a spreadsheet error. Correct the formula, or empty the cell.")
    if cell.isascii() and cell.isprintable():
        return cell
    if "\ufffd" in cell:
        raise CellError("lost a character when it was saved. Type it again, and save the file as UTF-8.")
    text = unicodedata.normalize("NFC", _ODD_SPACE.sub(" ", cell))
    if any(unicodedata.category(character) in ("Cc", "Cs") for character in text):
        raise CellError("holds a control character. Type it again.")
    return text


def read_username(cell: str) -> str:
    """Refuse only what shows that the row is not one person. The module judges the username itself."""
    text = read_text(cell)
    if text.startswith("#"):
        raise CellError("looks commented out. Delete the row, or remove the '#'.")
    if " " in text or "," in text or ";" in text or "|" in text or text.lower().rstrip(":") in _TOTALS:
        raise CellError("is not one username. Keep one person to a row, and remove totals and notes.")
    return text


def read_password(cell: str) -> str | None:
    if re.fullmatch(HIDDEN_PASSWORD, cell):
        return None
    return read_text(cell) if cell in _SPREADSHEET_ERRORS else cell


def read_phone(cell: str) -> str:
    # An apostrophe is how people keep a spreadsheet from taking +1555... for a sum.
    return read_text(cell).lstrip("'")


@_remembered
def read_role(cell: str) -> str:
    """Return text, with a whole number freed of the format that a spreadsheet gave it."""
    digits = cell if cell.isascii() else unicodedata.normalize("NFKC", cell)
    if digits.isdecimal():
        return digits
    if _FORMATTED_NUMBER.fullmatch(digits) and (number := float(digits.replace(",", "."))).is_integer():
        return str(int(number))
    return read_text(cell)


def read_keyword(cell: str) -> str:
    return read_role(cell).lower().replace(" ", "_").replace("-", "_")


def read_state(cell: str) -> str:
    state = read_keyword(cell)
    if state not in ("present", "absent"):
        raise CellError("is not present or absent. If this column means something else, set columns: {state: false}.")
    return state


@_remembered
def read_boolean(cell: str) -> bool:
    word = read_keyword(cell)
    answer = ANSWERS.get(word, _SWITCH_POSITIONS.get(word))
    if answer is None:
        raise CellError("is not a yes or a no. Write yes/no, true/false, 1/0 or active/disabled.")
    return answer


def read_account_control(cell: str) -> bool:
    flags = read_role(cell)
    if not re.fullmatch("[0-9]{1,10}", flags):
        raise CellError("is not a userAccountControl number, such as 512 or 514.")
    return not int(flags) & _AD_ACCOUNT_DISABLED


def read_lock(cell: str) -> bool:
    """OpenLDAP writes the year 0 for a lock that only an administrator can lift. Any other passes by itself."""
    return not cell.startswith("00000101")


def read_samba_flags(cell: str) -> bool:
    return "D" not in cell.upper()


def read_names(cell: str) -> list[str] | None:
    return list(_split_names(cell)) or None


@_remembered
def _split_names(cell: str) -> tuple[str, ...]:
    """Split at semicolons, bars and line breaks, and only otherwise at commas, so that a name can hold one."""
    return tuple(read_list(parted(cell, "[;|\n]" if re.search("[;|\n]", cell) else ",")))


def read_list(parts: list[str]) -> list[str]:
    names: dict[str, str] = {}
    for part in parts:
        name = read_text(part.strip(PADDING))
        if distinguished := parse_name(name):
            name = distinguished.common or name
        if name:
            names.setdefault(name.casefold(), name)
    return list(names.values())
