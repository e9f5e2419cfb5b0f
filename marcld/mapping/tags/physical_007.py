"""007, by category of material. The code values are those that LC's converter uses."""

from marcld.facts.record.field import Field, PublicRecord
from marcld.mapping.rules import handles
from marcld.mapping.sink import WORK, Sink
from marcld.mapping.tags.coded_values import GENRE, LITERAL, Coded, describe_codes
from marcld.vocab.namespaces import BF


def _at(position: int, name: str, vocabulary: str, values: str) -> Coded:
    return Coded(position, position, BF[name], vocabulary, values)


def _genre(position: int, values: str) -> Coded:
    return Coded(position, position, BF.genreForm, GENRE, values, WORK)


_MEDIA = _at(0, "media", "mediaTypes", "a=n; c=c; d=n; g=g; h=h; k=n; m=g; s=s; v=v")
_COLOUR = _at(3, "colorContent", "mcolor", "a=one; b=blw; c=mul; g=gry; h=hnd; m=mix")
_SOUND = _at(5, "soundContent", "msoundcontent", "a=sound; b=sound; #=silent")
_MEDIUM = _at(
    6, "soundCharacteristic", "mrecmedium", "a=opt; b=mag; c=mag; d=magopt; e=mag; f=mag; g=magopt; h=mag; i=opt"
)
_CHANNELS = "k=mix; m=mon; q=mul; s=ste"
_POLARITY = "a=pos; b=neg; m=mix"
_FILM_BASE = _at(12, "baseMaterial", "mmaterial", "a=saf; c=ace; d=saf; i=nit; m=mix; p=pol; r=saf; t=tri")
_FILM_WIDTHS = "b=super 8 mm., single 8 mm.; c=9.5 mm.; d=16 mm.; e=28 mm.; f=35 mm.; g=70 mm."
_MAP_BASE = _at(
    4,
    "baseMaterial",
    "mmaterial",
    "a=pap; b=wod; c=sto; d=mtl; e=syn; f=ski; g=tex; i=pla; j=gls; l=vny; n=vel; p=plt; v=lea; w=par",
)
_SUPPORTS = (
    "a=can; b=brb; c=crd; d=gls; e=syn; f=ski; g=tex; h=mtl; i=pla; l=vny; m=mix; n=vel; o=pap; p=plt; q=hdb; "
    "r=por; s=sto; t=wod; v=lea; w=par"
)

_CATEGORIES = {
    "a": (
        _at(1, "carrier", "carriers", "d=nc; g=nb; j=nb; k=nb; q=nr; r=nb; s=nb; y=nb"),
        _genre(1, "d=Atlases; g=Graphs; j=Maps; k=Cartographic materials; q=Models (Representations)"),
        _genre(1, "r=Remote-sensing images; s=Geological cross-sections; y=Views"),
        _COLOUR,
        _MAP_BASE,
        _at(5, "generation", "mgeneration", "f=facsimile; z=mixedgen"),
        _at(6, "productionMethod", "mproduction", "a=blueline; b=photocopy"),
        _at(7, "polarity", "mpolarity", _POLARITY),
    ),
    "c": (
        _at(1, "carrier", "carriers", "a=ca; b=cb; c=ce; d=cd; e=ce; f=cf; h=ch; j=ce; k=ck; m=cd; o=cd; r=cr; z=cz"),
        _COLOUR,
        _at(4, "dimensions", LITERAL, "a=3 1/2 in.; e=12 in.; g=4 3/4 in.; i=1 1/8 x 2 3/8 in.; j=3 7/8 x 2 1/2 in."),
        _at(4, "dimensions", LITERAL, "o=5 1/4 in.; v=8 in."),
        _SOUND,
    ),
    "d": (
        _at(0, "carrier", "carriers", "d=nr"),
        _genre(1, "a=Celestial globes; b=Globes; c=Globes; e=Globes"),
        _COLOUR,
        _MAP_BASE,
        _at(5, "generation", "mgeneration", "f=facsimile"),
    ),
    "g": (
        _at(1, "carrier", "carriers", "c=gc; d=gd; f=gf; o=mo; s=gs; t=gt"),
        _COLOUR,
        _at(4, "baseMaterial", "mmaterial", "d=gls; e=syn; j=saf; k=nsf; m=mix; o=pap"),
        _SOUND,
        _MEDIUM,
        _at(7, "dimensions", LITERAL, f"a=standard 8 mm.; {_FILM_WIDTHS}; j=2x2 in. or 5x5 cm."),
        _at(7, "dimensions", LITERAL, "k=2 1/4 in. x 2 1/4 in. or 6x6 cm.; s=4x5 in. or 10x13 cm."),
        _at(7, "dimensions", LITERAL, "t=5x7 in. or 13x18 cm.; v=8x10 in. or 21x26 cm.; w=9x9 in. or 23x23 cm."),
        _at(7, "dimensions", LITERAL, "x=10x10 in. or 26x26 cm.; y=7x7 in. or 18x18 cm."),
        _at(8, "mount", "mmaterial", "c=crd; d=gls; e=syn; h=mtl; j=mtl; j=gls; k=syn; k=gls; m=mix"),
    ),
    "h": (
        _at(1, "carrier", "carriers", "a=ha; b=hb; c=hc; d=hd; e=he; f=hf; g=hg; h=hh; j=hj"),
        _at(3, "polarity", "mpolarity", _POLARITY),
        _at(4, "dimensions", LITERAL, "a=8 mm.; d=16 mm.; f=35 mm.; g=70 mm.; h=105 mm.; l=3x5 in. or 8x13 cm."),
        _at(4, "dimensions", LITERAL, "m=4x6 in. or 11x15 cm.; o=6x9 in. or 16x23 cm."),
        _at(4, "dimensions", LITERAL, "p=3 1/4 x 7 3/8 in. or 9x19 cm."),
        _at(5, "reductionRatio", "mreductionratio", "a=low; b=normal; c=high; d=veryhigh; e=ultrahigh"),
        _COLOUR._replace(start=9, end=9),
        _at(10, "emulsion", "mmaterial", "a=slh; b=dia; c=ves; m=mix"),
        _at(11, "generation", "mgeneration", "a=firstgen; b=printmaster; c=servcopy; m=mixedgen"),
        _FILM_BASE,
    ),
    "k": (
        _at(0, "carrier", "carriers", "k=nb"),
        _genre(1, "c=Collages; d=Drawings; e=Paintings; g=Negatives (Photographs); i=Pictures; j=Prints"),
        _genre(1, "k=Posters; n=Wall charts; p=Postcards; v=Photographs"),
        Coded(1, 1, BF.genreForm, "graphicMaterials", "f=tgm007730; h=tgm007718; l=tgm009250", WORK),
        _COLOUR,
        _at(4, "baseMaterial", "mmaterial", _SUPPORTS),
        _at(5, "mount", "mmaterial", _SUPPORTS),
    ),
    "m": (
        _at(1, "carrier", "carriers", "c=mc; f=mf; o=mo; r=mr"),
        _COLOUR,
        _at(4, "projectionCharacteristic", "mpresformat", "a=sound; c=3d; f=silent"),
        _at(4, "aspectRatio", "maspect", "b=nonana; b=wide; d=ana; d=wide; e=wide"),
        _SOUND,
        _MEDIUM,
        _at(7, "dimensions", LITERAL, f"a=8 mm.; {_FILM_WIDTHS}"),
        _at(8, "soundCharacteristic", "mplayback", _CHANNELS),
        _genre(9, "c=Outtakes; d=Rushes"),
        _at(10, "polarity", "mpolarity", "a=pos; b=neg"),
        _at(11, "generation", "mgeneration", "d=dupe; e=master; o=original; r=viewcopy"),
        _FILM_BASE,
    ),
    "s": (
        _at(1, "carrier", "carriers", "d=sd; e=se; g=sg; i=si; q=sq; r=cr; s=ss; t=st; w=sw"),
        _at(3, "soundCharacteristic", "mplayspeed", "; ".join(f"{code}={code}" for code in "abcdefhiklmopr")),
        _at(4, "soundCharacteristic", "mplayback", _CHANNELS),
        _at(5, "soundCharacteristic", "mgroove", "m=micro; s=coarse"),
        _at(6, "dimensions", LITERAL, "a=3 in.; b=5 in.; c=7 in.; d=10 in.; e=12 in.; f=16 in.; g=4 3/4 in."),
        _at(6, "dimensions", LITERAL, "j=3 7/8 x 2 1/2 in.; o=5 1/4 x 3 7/8 in.; s=2 3/4 x 4 in."),
        _at(8, "soundCharacteristic", "mtapeconfig", "a=full; b=half; c=quarter; d=8; e=12; f=16"),
        _at(9, "generation", "mgeneration", "a=master; b=tapedupe; d=discmaster; r=mother; s=stamper; t=testpress"),
        _at(10, "baseMaterial", "mmaterial", "a=lac; b=nit; c=ace; c=fer; g=gls; g=lac; i=alu; i=lac; l=mtl"),
        _at(10, "baseMaterial", "mmaterial", "m=pla; m=mtl; p=pla; r=pap; s=she; w=wax"),
        _at(11, "soundCharacteristic", "mgroove", "h=vertical; l=lateral"),
        _at(12, "soundCharacteristic", "mspecplayback", "a=nab; b=ccir; c=dolbyb; d=dbx; f=dolbya; g=dolbyc; h=cx"),
        _at(12, "soundCharacteristic", "mrectype", "e=digital"),
        _at(13, "soundCharacteristic", "mcapturestorage", "a=acds; b=dsna; d=dist; e=aes"),
    ),
    "v": (
        _at(1, "carrier", "carriers", "c=vc; d=vd; f=vf; r=vr"),
        _COLOUR,
        _at(4, "videoCharacteristic", "mvidformat", "a=betamax; b=vhs; c=umatic; d=eiaj; e=typec; f=quad; g=laser"),
        _at(4, "videoCharacteristic", "mvidformat", "h=ced; i=betacam; j=betasp; k=svhs; m=mii; o=d2; p=8mm; q=hi8mm"),
        _at(4, "digitalCharacteristic", "mencformat", "s=bluray; v=dvdv"),
        _SOUND,
        _MEDIUM,
        _at(7, "dimensions", LITERAL, "a=8 mm.; m=1/4 in.; o=1/2 in.; p=1 in.; q=2 in.; r=3/4 in."),
        _at(8, "soundCharacteristic", "mplayback", _CHANNELS),
    ),
}


def stated_in_words(record: PublicRecord) -> tuple[str, ...]:
    """The properties that 337 and 338 state better than a code can."""
    return tuple([predicate for tag, predicate in (("337", BF.media), ("338", BF.carrier)) if tag in record])


@handles("007", context=stated_in_words)
def physical_description(field: Field, sink: Sink) -> None:
    table = (_MEDIA, *_CATEGORIES.get(field.content[:1], ()))
    sink.key = ""
    describe_codes(sink, tuple(row for row in table if row.predicate not in field.context), field.content.rstrip())
