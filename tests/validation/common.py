"""What the validation scripts share."""
import json
import subprocess
from typing import Any


def millscope(program: str, folder: str, *words: object) -> dict[str, Any]:
    done = subprocess.run([program, *map(str, words), "--json"], cwd=folder, capture_output=True, text=True)
    if done.returncode != 0:
        raise SystemExit(done.stderr)
    return json.loads(done.stdout)


def print_table(headings: list[str], rows: list[list[str]]) -> None:
    print("| " + " | ".join(headings) + " |")
    print("|---" * len(headings) + "|")
    for row in rows:
        print("| " + " | ".join(row) + " |")
