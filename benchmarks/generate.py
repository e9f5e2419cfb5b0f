"""Writes a made-up catalogue in ISO 2709, whose agents, subjects, links and works grow as real ones do.

Usage: python benchmarks/generate.py COUNT FILE

A name or a subject is new with a fixed chance, and otherwise repeats an earlier use, which gives the
long tail of a real catalogue. A third of the records are in Ukrainian. About one in seven is a further
edition or a translation, and one in six has a link.
"""

import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from random import Random

SYLLABLES = {
    "eng": ["ba", "con", "der", "el", "for", "gan", "hil", "in", "kel", "lan", "mor", "nor", "os", "per", "quin",
            "ran", "sta", "ter", "ur", "vin", "wood", "ley", "son", "ton", "ing", "al", "ic", "ment", "ry", "ous"],
    "ukr": ["ба", "вин", "гор", "да", "жи", "зе", "іс", "ко", "лен", "ми", "на", "ор", "пе", "ро", "сте", "ти",
            "ук", "хо", "цен", "чу", "шев", "ян", "ка", "ня", "ство", "ний", "ова", "їв", "єн", "лю"],
}  # fmt: skip
PLACES = {"eng": ("nyu", "New York", "pages", "author"), "ukr": ("un ", "Київ", "сторінок", "автор")}


class Pool:
    """Gives a new value, or one that was given before, in proportion to how often it was."""

    def __init__(self, random: Random, novelty: float, make: Callable[[], str]) -> None:
        self.random, self.novelty, self.make = random, novelty, make
        self.uses: list[str] = []

    def __call__(self) -> str:
        is_new = not self.uses or self.random.random() < self.novelty
        self.uses.append(self.make() if is_new else self.random.choice(self.uses))
        return self.uses[-1]


class Language:
    def __init__(self, random: Random, code: str) -> None:
        self.random, self.code = random, code
        self.vocabulary = [self.word() for _ in range(30_000)]
        forenames = [self.word().title() for _ in range(500)]
        self.person = Pool(random, 0.45, lambda: f"{self.word().title()}, {random.choice(forenames)},{self.life()}")
        self.body = Pool(random, 0.12, lambda: f"{self.phrase(3)}.$b{self.phrase(2)}")
        topic, place = Pool(random, 0.15, lambda: self.phrase(2)), Pool(random, 0.1, lambda: self.phrase(1))
        self.subject = Pool(random, 0.4, lambda: f"{topic()}$z{place()}" if random.random() < 0.7 else topic())
        self.series = Pool(random, 0.1, lambda: self.phrase(4))
        self.publisher = Pool(random, 0.05, lambda: self.phrase(2))
        self.note = Pool(random, 0.4, lambda: self.phrase(10))

    def word(self) -> str:
        return "".join(self.random.choices(SYLLABLES[self.code], k=self.random.randint(2, 4)))

    def phrase(self, words: int) -> str:
        return " ".join(self.random.choices(self.vocabulary, k=words)).capitalize()

    def life(self) -> str:
        born = self.random.randint(1800, 1990)
        return self.random.choice(["", "", f"$d{born}-", f"$d{born}-{born + 35},"])


def records(count: int, seed: int = 1) -> Iterator[bytes]:
    random = Random(seed)
    languages = [Language(random, "eng"), Language(random, "ukr")]
    works: list[tuple[str, str, Language, int]] = []
    serials: list[tuple[int, str]] = []
    for number in range(1, count + 1):
        language, year, chance = languages[random.random() < 1 / 3], random.randint(1950, 2025), random.random()
        author, title, level = language.person(), language.phrase(random.randint(2, 7)), "m"
        fields = []
        if chance < 0.10 and works:
            author, title, language, earlier = random.choice(works)
            if chance < 0.03:
                fields.append(("776", f"08$iPrint version:$t{title}$w(OCoLC){earlier + 7_000_000}"))
        elif chance < 0.14 and works:
            author, original, source, _ = random.choice(works)
            language = languages[source.code == "eng"]
            fields += [("041", f"1 $a{language.code}$h{source.code}"), ("240", f"10$a{original}.$lEnglish")]
            fields.append(("700", f"1 $a{language.person()}$etranslator."))
        elif chance < 0.16:
            level, author = "s", ""
            if serials and chance < 0.146:
                fields.append(("780", "00$t{1}$w{0}".format(*random.choice(serials))))
            serials.append((number, title))
        elif chance < 0.28 and serials:
            level, (host, host_title) = "b", random.choice(serials)
            link = f"$w{host}" if chance < 0.26 else ""
            fields.append(("773", f"0 $t{host_title}$g{year}, no. {random.randint(1, 12)}, p. {number % 200}{link}"))
        else:
            works.append((author, title, language, number))
        yield iso2709(level, fields + description(random, language, number, year, author, title))


def description(
    random: Random, language: Language, number: int, year: int, author: str, title: str
) -> list[tuple[str, str]]:
    country, city, pages, role = PLACES[language.code]
    fields = [
        ("001", str(number)),
        ("005", f"2024{number % 12 + 1:02}{number % 28 + 1:02}{number % 24:02}{number % 59:02}00.0"),
        ("008", f"2401{number % 28 + 1:02}s{year}    {country}a     b    001 0 {language.code} d"),
        ("020", f"  $a{isbn(number)}"),
        ("035", f"  $a(OCoLC){number + 7_000_000}"),
        ("040", f"  $aXX$b{language.code}$erda"),
        ("080", f"  $a{random.randint(1, 999)}.{random.randint(1, 99)}"),
        ("245", f"10$a{title} /$c{author.partition('$')[0].rstrip(',')}."),
        ("264", f" 1$a{city} :$b{language.publisher()},$c{year}."),
        ("300", f"  $a{random.randint(20, 900)} {pages} ;$c{random.randint(18, 30)} cm"),
        ("336", "  $atext$btxt$2rdacontent"),
        ("337", "  $aunmediated$bn$2rdamedia"),
        ("338", "  $avolume$bnc$2rdacarrier"),
        ("710", f"2 $a{language.body()}."),
        ("852", f"  $aMain$h{number % 997}$p{number + 30_000_000}"),
    ]
    fields += [("100", f"1 $a{author}$e{role}.")] * bool(author)
    fields += [("500", f"  $a{language.note()}.") for _ in range(random.randint(0, 3))]
    fields += [("650", f" 4$a{language.subject()}.") for _ in range(random.randint(1, 4))]
    fields += [("700", f"1 $a{language.person()}$e{role}.") for _ in range(random.choice((0, 0, 1, 2)))]
    if random.random() < 0.3:
        series, volume = language.series(), random.randint(1, 300)
        fields += [("490", f"1 $a{series} ;$v{volume}"), ("830", f" 0$a{series} ;$v{volume}.")]
    return fields


def isbn(number: int) -> str:
    digits = f"978{number:09}"
    return f"{digits}{-sum(int(digit) * (3 if at % 2 else 1) for at, digit in enumerate(digits)) % 10}"


def iso2709(level: str, fields: list[tuple[str, str]]) -> bytes:
    directory, body = b"", b""
    for tag, content in sorted(fields, key=lambda field: field[0]):
        data = content.replace("$", "\x1f").encode() + b"\x1e"
        directory += b"%s%04d%05d" % (tag.encode(), len(data), len(body))
        body += data
    base = 25 + len(directory)
    return b"%05dna%s a22%05d i 4500%s\x1e%s\x1d" % (base + len(body) + 1, level.encode(), base, directory, body)


def write(count: int, path: Path, seed: int = 1) -> Path:
    with path.open("wb") as file:
        file.writelines(records(count, seed))
    return path


if __name__ == "__main__":
    write(int(sys.argv[1]), Path(sys.argv[2]))
