"""Writes a public corpus as hashed word counts: hash_text.py tweets|agnews SOURCE OUT.libsvm.gz

tweets: SOURCE is TweetEval's folder of the emoji task. The label is 1 for a heart.
agnews: SOURCE is a CSV file of AG's news topics. The label is the topic, from 0.
"""

import csv
import gzip
import re
import sys
import zlib
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

WIDTH = 1 << 18
HEARTS = {"0", "3", "8", "13"}


def lines(file: Path) -> list[str]:
    # Not splitlines(), which also breaks at characters that tweets contain.
    return file.read_bytes().decode().removesuffix("\n").split("\n")


def tweets(folder: Path) -> Iterator[tuple[int, str]]:
    for split in ("train", "val", "test"):
        emojis, texts = (lines(folder / f"{split}_{part}.txt") for part in ("labels", "text"))
        for emoji, text in zip(emojis, texts, strict=True):
            yield int(emoji.strip() in HEARTS), text


def agnews(file: Path) -> Iterator[tuple[int, str]]:
    for topic, title, description in csv.reader(lines(file)):
        yield int(topic) - 1, f"{title} {description}"


def libsvm_row(label: int, text: str) -> str:
    counts = Counter(zlib.crc32(word.encode()) % WIDTH for word in re.findall(r"\w+", text.lower()))
    entries = (f"{column + 1}:{counts[column]}" for column in sorted(counts))
    return " ".join([str(label), *entries])


CORPORA = {"tweets": tweets, "agnews": agnews}

if __name__ == "__main__":
    if len(sys.argv) != 4 or sys.argv[1] not in CORPORA:
        sys.exit(__doc__)
    with gzip.open(sys.argv[3], "wt") as rows:
        for row in CORPORA[sys.argv[1]](Path(sys.argv[2])):
            print(libsvm_row(*row), file=rows)
