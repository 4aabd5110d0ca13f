"""Seeded TOML: a large document like those that people write, and small ones full of corner cases."""

import random

WORDS = ["alpha", "build", "cache", "debug", "extra", "format", "group", "host", "index", "jobs"]


def manifest(packages, seed=0):
    """Half lock file, half settings."""
    rng, lines = random.Random(seed), []
    for number in range(packages):
        name = f"{rng.choice(WORDS)}-{number}"
        needs = "".join(f'    "{word}>={rng.randrange(99)}",\n' for word in rng.sample(WORDS, rng.randrange(5)))
        lines += [
            "[[package]]",
            f'name = "{name}"',
            f'version = "{rng.randrange(9)}.{rng.randrange(30)}.{rng.randrange(30)}"',
            f'description = "{" ".join(rng.choices(WORDS, k=6))}"',
            f"optional = {rng.choice(['true', 'false'])}",
            f"dependencies = [\n{needs}]",
            f'wheel = {{ hash = "{rng.getrandbits(128):032x}", size = {rng.randrange(10**6)} }}',
            f"\n# The settings of {name}.",
            f"[tool.{name}]",
            f"released = 20{rng.randrange(10, 25)}-0{rng.randrange(1, 10)}-{rng.randrange(10, 29)}T07:32:00Z",
            f"limits.ratio = {rng.random():.3f}",
            f"ports = {[rng.randrange(9999) for _ in range(3)]}",
            f"path = 'src/{name}'\n",
        ]
    return "\n".join(lines)


def clashing_keys(rng):
    """So few names that headers, dotted keys and values keep meeting."""

    def key():
        return ".".join(rng.choices(["a", "b", "'a'"], k=rng.randint(1, 3)))

    def value():
        if rng.random() < 0.3:
            return "{" + ", ".join(f"{key()} = {value()}" for _ in range(rng.randrange(3))) + "}"
        return rng.choice(["1", "[]", "[{}]", "[{a = 1}]"])

    def line():
        return rng.choice([f"[{key()}]", f"[[{key()}]]", f"{key()} = {value()}"])

    return "\n".join(line() for _ in range(rng.randint(2, 5)))


NUMBER = ["0", "1", "9", "_", ".", "e", "E", "+", "-", "0x", "0o", "0b", "f", "inf", "nan", "true"]
TEXT = [
    *["a", " ", "\t", "é", "\U0001f600", "#", '"', '""', "'", "''", "\n", "\r\n", "\r", "\0", "\x7f", "\x1f", "\x85"],
    *["\\", "\\\\", "\\n", '\\"', "\\e", "\\ \n ", "\\\r\n", "\\u00e9", "\\uD800", "\\ud7ff", "\\uE000", "\\u12"],
    *["\\U0010FFFF", "\\U00110000", "\\U0000dfff", "\\U0001F600"],
]
LAYOUT = ["[", "]", "[[", "]]", "{", "}", ",", ",", "1", "1", "a=1", " ", "\n", "\r\n", "\r", "# c\n", "# \x7f\n"]
DATE_TIME = [
    ["1979-05-27", "2024-02-29", "2023-02-29", "0000-01-01", "1979-13-01", "1979-5-27", ""],
    ["T", "t", " ", ""],
    ["07:32:00", "23:59:59", "24:00:00", "00:60:00", "00:00:60", "07:32", ""],
    ["", "", ".5", ".9999999", "."],
    ["", "", "Z", "z", "-00:00", "+23:59", "-07:30", "+24:00", "+01:60", "+01"],
]


def odd_value(rng):
    """A line whose value, or key, is nearly right."""

    def some(pieces):
        return "".join(rng.choices(pieces, k=rng.randrange(5)))

    quote = rng.choice(['"', "'", '"""', "'''"])
    moment = "".join(map(rng.choice, DATE_TIME))
    text = rng.choice([some(NUMBER), quote + some(TEXT) + quote, moment, f"[{some(LAYOUT)}]", f"{{{some(LAYOUT)}}}"])
    return rng.choice(["k = {}", "k = {}", "k = [{}]\n", "k={} # c", "{} = 1", "[{}]"]).format(text)
