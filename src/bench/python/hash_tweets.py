"""Writes TweetEval's emoji task as hashed word counts: hash_tweets.py EMOJI_FOLDER OUT.libsvm.gz

The label is 1 where the tweet's emoji was a heart.
"""

import gzip
import re
import sys
import zlib
from collections import Counter
from pathlib import Path

WIDTH = 1 << 18
HEARTS = {"0", "3", "8", "13"}


def lines(file: Path) -> list[str]:
    # Not splitlines(), which also breaks at characters that tweets contain.
    return file.read_bytes().decode().removesuffix("\n").split("\n")


def libsvm_row(emoji: str, text: str) -> str:
    counts = Counter(zlib.crc32(word.encode()) % WIDTH for word in re.findall(r"\w+", text.lower()))
    entries = (f"{column + 1}:{counts[column]}" for column in sorted(counts))
    return " ".join([str(int(emoji.strip() in HEARTS)), *entries])


def main(folder: Path, out: Path) -> None:
    with gzip.open(out, "wt") as rows:
        for split in ("train", "val", "test"):
            emojis, texts = (lines(folder / f"{split}_{part}.txt") for part in ("labels", "text"))
            for emoji, text in zip(emojis, texts, strict=True):
                print(libsvm_row(emoji, text), file=rows)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(Path(sys.argv[1]), Path(sys.argv[2]))
