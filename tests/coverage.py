"""Usage: coverage.py BUILD FOLDER...

Prints the share of lines that the tests ran, by folder, and the files with the most that they did not.
"""
import collections
import json
import subprocess
import sys
from pathlib import Path


def count_lines(objects):
    """For each source file, how often each of its lines ran."""
    counts = collections.defaultdict(collections.Counter)
    for notes in objects.rglob("*.gcno"):
        report = subprocess.run(["gcov", "--json-format", "--stdout", notes], check=True,
                                capture_output=True).stdout
        for file in json.loads(report)["files"]:
            for line in file["lines"]:
                counts[str(Path(file["file"]))][line["line_number"]] += line["count"]
    return counts


def print_share(label, files):
    runs = [count for lines in files for count in lines.values()]
    print(f"{label:8} {100 * sum(map(bool, runs)) / len(runs):5.1f}% of {len(runs)} lines")


def main(build, *folders):
    counts = {path: lines for path, lines in count_lines(Path(build, "objects")).items()
              if path.split("/")[0] in folders}
    bare = {path: sorted(line for line, count in lines.items() if not count)
            for path, lines in counts.items()}
    for path in sorted(bare, key=lambda path: -len(bare[path]))[:20]:
        print(f"{path}: not run:", *bare[path])
    for folder in folders:
        print_share(folder, [lines for path, lines in counts.items() if path.startswith(folder)])
    print_share("all", counts.values())


main(*sys.argv[1:])
