"""008/18-37, and 006, which repeats those positions for a further kind of material."""

from functools import lru_cache

from marcld.facts.record.field import Field, PublicRecord
from marcld.facts.record.material import layout_of
from marcld.mapping.rules import handles, handles_record
from marcld.mapping.sink import WORK, Sink
from marcld.mapping.tags.coded_values import GENRE, Coded, describe_codes
from marcld.mapping.tags.physical_007 import stated_in_words
from marcld.model.config import Config
from marcld.vocab.codes import is_language
from marcld.vocab.namespaces import BF, BFLC, LANGUAGES


def _genre(start: int, end: int, values: str, vocabulary: str = GENRE) -> Coded:
    return Coded(start, end, BF.genreForm, vocabulary, values, WORK)


def _form(at: int) -> tuple[Coded, ...]:
    return (
        Coded(at, at, BF.carrier, "carriers", "a=hd; b=he; c=hg; d=nc; f=nc; o=cr; q=cz; r=nc; s=cz"),
        Coded(at, at, BF.media, "mediaTypes", "a=h; b=h; c=h; d=n; f=n; o=c; q=c; r=n; s=c"),
        Coded(at, at, BF.fontSize, "mfont", "d=lp"),
        Coded(at, at, BF.notation, "mtactile", "f=brail"),
    )


_AUDIENCE = Coded(
    22, 22, BF.intendedAudience, "maudience", "a=pre; b=pri; c=pad; d=ado; e=adu; f=spe; g=gen; j=juv", WORK
)
_GOVERNMENT = Coded(28, 28, BFLC.governmentPubType, "mgovtpubtype", "a=a; c=c; f=f; i=i; l=l; m=m; o=o; s=s", WORK)
_INDEX = Coded(31, 31, BF.supplementaryContent, "msupplcont", "1=index", WORK)
_CONTENTS = (
    Coded(24, 27, BF.supplementaryContent, "msupplcont", "b=bibliography; k=discography; q=film", WORK),
    _genre(24, 27, "c=Catalogs; d=Dictionaries; e=Encyclopedias; f=Handbooks and manuals; g=Law materials"),
    _genre(24, 27, "h=Biographies; i=Indexes; j=Patents; l=Law materials; m=Academic theses; r=Directories"),
    _genre(24, 27, "s=Statistics; t=Technical reports; v=Law materials; w=Law materials; y=Yearbooks; z=Treaties"),
    _genre(24, 27, "2=Offprints"),
    _genre(29, 29, "1=Conference papers and proceedings"),
)
_ILLUSTRATIONS = (
    "a=ill; b=map; c=por; d=chr; e=pln; f=plt; g=mus; h=fac; i=coa; j=gnt; k=for; l=sam; m=pho; o=pht; p=ilm"
)
_FREQUENCIES = (
    "a=ann; b=bmn; c=swk; d=dyl; e=bwk; f=san; g=bin; h=ten; i=ttw; j=ttm; k=con; m=mon; q=qrt; s=smn; t=tty; w=wkl"
)
_SERIAL_TYPES = (
    "d=database; g=mag; h=blog; j=journal; l=looseleaf; m=monoseries; n=newspaper; p=periodical; r=repo; "
    "s=newsletter; t=direct; w=web"
)
_RELIEFS = "a=cont; b=shad; c=grad; d=hach; e=bath; f=form; g=spot; i=pict; j=land; k=isol; m=rock"
_SCORES = (
    "a=score; b=studyscore; c=pianoscore; d=vocalscore; e=pianopart; g=conscore; h=chscore; i=conscore; "
    "k=vocalscore; l=score"
)
_ACCOMPANYING = (
    "a=discography; b=bibliography; c=thematicindex; d=libretto; e=creatorbio; f=performerhistory; "
    "g=techinstruments; h=techmusic; i=historicalinfo; k=ethnologicinfo; r=instructmaterial; s=music"
)

_LAYOUTS = {
    "book": (
        Coded(18, 21, BF.illustrativeContent, "millus", _ILLUSTRATIONS, WORK),
        _AUDIENCE,
        *_form(23),
        Coded(23, 23, BF.media, "mediaTypes", "#=n"),
        *_CONTENTS,
        _GOVERNMENT,
        _genre(30, 30, "1=Festschriften"),
        _INDEX,
        _genre(33, 33, "1=Fiction; d=Drama; e=Essays; f=Novels; h=Humor; i=Personal correspondence"),
        _genre(33, 33, "j=Short stories; p=Poetry; s=Speeches"),
        _genre(34, 34, "a=Autobiographies; b=Biographies; c=Biographies"),
    ),
    "serial": (
        Coded(18, 18, BF.frequency, "frequencies", _FREQUENCIES),
        Coded(19, 19, BF.frequency, "frequencies", "n=irr; x=irr"),
        Coded(21, 21, BFLC.serialPubType, "mserialpubtype", _SERIAL_TYPES, WORK),
        *_form(23),
        *_CONTENTS,
        _GOVERNMENT,
    ),
    "map": (
        Coded(18, 21, BF.relief, "mrelief", _RELIEFS, WORK),
        _GOVERNMENT,
        *_form(29),
        _INDEX,
        _genre(33, 34, "e=Manuscript maps; j=Postcards; k=Calendars; l=Puzzles and games; n=Puzzles and games"),
        _genre(33, 34, "o=Wall maps; p=Playing cards; r=Loose-leaf services"),
    ),
    "music": (
        Coded(20, 20, BF.musicFormat, "mmusicformat", _SCORES, WORK),
        _AUDIENCE,
        *_form(23),
        Coded(24, 29, BF.supplementaryContent, "msupplcont", _ACCOMPANYING, WORK),
        _genre(30, 31, "a=Autobiographies; b=Biographies; c=Conference papers and proceedings; d=Drama; e=Essays"),
        _genre(30, 31, "f=Fiction; g=Informational works; i=Instructional and educational works; k=Humor"),
        _genre(30, 31, "l=Speeches; m=Autobiographies; o=Folk tales; p=Poetry; s=Sound recordings; t=Interviews"),
        _genre(30, 31, "h=his; j=lan; r=reh", "marcgt"),
    ),
    "visual": (
        _AUDIENCE,
        _GOVERNMENT,
        *_form(29),
        _genre(33, 33, "a=Art; g=Puzzles and games; i=Pictures; m=Motion pictures; q=Models (Representations)"),
        _genre(33, 33, "v=Video recordings"),
        _genre(
            33,
            33,
            "b=kit; c=art; d=dio; f=fls; k=gra; l=ted; n=cha; o=fla; p=mic; r=rea; s=sli; t=tra; w=toy",
            "marcgt",
        ),
        Coded(34, 34, BFLC.movingImageTechnique, "mtechnique", "a=anim; c=animlive; l=live; z=other", WORK),
    ),
    "computer": (
        _AUDIENCE,
        *_form(23),
        _genre(26, 26, "a=num; b=com; c=rep; d=doc; e=bda; f=fon; g=gam; h=sou; i=inm; j=ons", "marcgt"),
        _GOVERNMENT,
    ),
    "mixed": _form(23),
}


@handles_record("008")
def fixed_data(record: PublicRecord, sink: Sink) -> None:
    if coded := record.fixed:
        stated = (BF.media, BF.carrier) if record.control("007")[:1] not in ("", "t") else stated_in_words(record)
        sink.lines += _lines(layout_of(record.leader), coded[18:38], stated)


@handles("006")
def further_material(field: Field, sink: Sink) -> None:
    kind = field.content[:1].replace("s", "as").ljust(2, "m")
    if kind[0].isalpha():
        sink.lines += _lines(layout_of(f"      {kind}"), field.content[1:18], (BF.media, BF.carrier))


@lru_cache(2000)
def _lines(layout: str, coded: str, stated: tuple[str, ...]) -> list[str]:
    sink = Sink(Config())
    describe_codes(sink, tuple(row for row in _LAYOUTS[layout] if row.predicate not in stated), " " * 18 + coded)
    if is_language(language := coded[17:20].lower()):
        sink.add(WORK, BF.language, LANGUAGES[language])
    return sink.lines
