"""Writes made-up tables as files. In a text, ¦ ends a row."""

import csv
import gzip
import io
import re
import zipfile
from xml.sax.saxutils import escape, quoteattr

import openpyxl

_SPACES = " ".join(
    f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
    for name in ("office", "table", "text", "style")
)


def write_ods(path, body, styles=""):
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr(
            "content.xml",
            f"<office:document-content {_SPACES}>{styles}<office:body><office:spreadsheet>{body}"
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return path


def ods_cell(value):
    if isinstance(value, float):
        return f'<table:table-cell office:value-type="float" office:value="{value}"/>'
    return f"<table:table-cell><text:p>{escape(value)}</text:p></table:table-cell>"


def as_text(rows):
    if isinstance(rows, str):
        return rows.replace("¦", "\n")
    csv.writer(file := io.StringIO()).writerows(rows)
    return file.getvalue()


def write(path, content):
    """`content` is a text or rows; for a workbook or an archive, those of each name."""
    if path.suffix == ".csv":
        path.write_bytes(as_text(content).encode())
    elif path.suffix == ".gz":
        path.write_bytes(gzip.compress(as_text(content).encode()))
    elif path.suffix == ".zip":
        with zipfile.ZipFile(path, "w") as archive:
            for name, rows in content.items():
                archive.writestr(f"{name}.csv", as_text(rows))
    elif path.suffix == ".ods":
        body = ""
        for name, rows in content.items():
            lines = ("".join(map(ods_cell, row)) for row in _typed(rows))
            inner = "".join(f"<table:table-row>{line}</table:table-row>" for line in lines)
            body += f"<table:table table:name={quoteattr(name)}>{inner}</table:table>"
        write_ods(path, body)
    else:
        book = openpyxl.Workbook(write_only=True)
        for name, rows in content.items():
            page = book.create_sheet(name)
            for row in _typed(rows):
                page.append(row)
        book.save(path)
    return path


def _typed(rows):
    for row in csv.reader(io.StringIO(as_text(rows))):
        yield [float(text) if re.fullmatch(r"\d+(\.\d+)?", text) else text for text in row]


def written(folder, content):
    """A text is a CSV file. A dict has files by name, or else the sheets of a workbook."""
    if not isinstance(content, dict):
        content = {"a.csv": content}
    elif not any("." in name for name in content):
        content = {"a.ods": content}
    return [write(folder / name, own) for name, own in content.items()]
