"""The project's tables as they stand, to be changed and written again."""

from pathlib import Path

Row = dict[str, str]


def items(cell: str) -> list[str]:
    return cell.split("|") if cell else []


def add(row: Row, column: str, *values: str) -> None:
    row[column] = "|".join(sorted({*items(row[column]), *values} - {""}))


class Table:
    def __init__(self, path: Path) -> None:
        self._credit, header, *lines = path.read_text(encoding="utf-8").splitlines()
        self._columns = header.split("\t")
        self.rows = [
            self.blank() | dict(zip(self._columns, line.split("\t"), strict=False)) for line in lines
        ]

    def blank(self) -> Row:
        return dict.fromkeys(self._columns, "")

    def text(self) -> str:
        lines = ("\t".join(row.values()).rstrip("\t") for row in self.rows)
        return "\n".join([self._credit, "\t".join(self._columns), *lines]) + "\n"
