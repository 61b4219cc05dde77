"""Advice must work when it is followed. Every call that the tests make passes through here."""

import functools
import itertools
import re
import shlex

# The flags that say how a file is read, as `dataset info` takes them too.
FLAGS = ("column", "kind", "size", "units", "time-units", "decimal", "encoding", "sheet", "fps")
FLAG = rf"""--(?:{"|".join(FLAGS)}) (?:'[^']*'|"[^"]*"|[^\s;)'"])+"""
ADVICE = re.compile(rf"{FLAG}(?: {FLAG})*")
# Where a flag is named as an example, or is refused itself.
NO_ADVICE = ("has no effect", "as in --column id=2", "Usage:", "must be")


def pieces_of_advice(line):
    """Each run of flags in a message whose values are spelt out."""
    if any(words in line for words in NO_ADVICE):
        return
    for found in ADVICE.findall(line.replace("--size WxH", "--size 1920x1080")):
        flags = reading_flags(shlex.split(found.rstrip(",.:")))
        is_prose = flags[0][1] in ("or", "is", "and", "if", "to", "of")
        if "NAME" not in found and not is_prose:
            yield flags


def reading_flags(words):
    words = itertools.chain.from_iterable(
        word.split("=", 1) if word.startswith("--") else [word] for word in words
    )
    return [(flag, value) for flag, value in itertools.pairwise(words) if flag.removeprefix("--") in FLAGS]


def input_of(words):
    if words[0] == "place":
        return words[1]
    if words[:2] == ["dataset", "info"]:
        return words[2]
    return words[words.index("--dataset") + 1] if words[0] == "evaluate" and "--dataset" in words else None


def with_advice(given, advice):
    """An advised column replaces those of its roles, and any other flag its earlier value."""
    flag, value = advice
    if flag != "--column":
        return [pair for pair in given if pair[0] != flag] + [(flag, value)]
    roles = {part.partition("=")[0] for part in value.split(",")}
    columns = [part for name, parts in given if name == flag for part in parts.split(",")]
    kept = [(flag, part) for part in columns if part.partition("=")[0] not in roles]
    return [pair for pair in given if pair[0] != flag] + kept + [(flag, value)]


def follow(words, stderr, folder, run):
    """Reads the input again with each flag that `stderr` advises. It must be taken, and the message must go."""
    source = input_of(words) if len(words) > 2 else None
    if not source or not (folder / source).is_file() or "--tracks" in words or "--text" in words:
        return
    given = reading_flags(words)
    for line in stderr.splitlines():
        for advice in pieces_of_advice(line):
            if set(advice) <= set(given):
                continue
            flags = ["=".join(pair) for pair in functools.reduce(with_advice, advice, given)]
            done = run("dataset", "info", source, *flags)
            said = done.stderr + done.stdout
            context = f"{line}\nwith {flags}:\n{said}"
            assert done.returncode == 0 or line.startswith("error:") and "--" in done.stderr, context
            assert line.split(": ", 1)[-1] not in said, context
