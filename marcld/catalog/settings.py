"""What a catalogue remembers of how it was loaded, as JSON that later releases can read."""

import json
from collections.abc import Collection
from dataclasses import asdict, dataclass, field, fields, replace
from typing import Any, TypeVar

from marcld.messages import say
from marcld.model.config import Config, LocalField, Service
from marcld.model.decisions import ABOUTS, Decision, Judgements, Match
from marcld.model.errors import UsageError
from marcld.pipeline.options import Options

_ALWAYS = ("base", "local_fields", "services")
_Stored = TypeVar("_Stored", Config, LocalField, Service, Judgements)


@dataclass(frozen=True)
class Settings:
    """All that a load can be told besides records, and that holds for the loads after it."""

    config: Config = field(default_factory=Config)
    judgements: Judgements = field(default_factory=Judgements)
    sources: tuple[str, ...] = ()

    def with_options(self, options: Options) -> "Settings":
        sources = {*self.sources, *(source for source, _ in options.inputs)} - {""}
        return Settings(options.configuration(self.config), options.judgements(self.judgements), tuple(sorted(sources)))

    def for_graph(self) -> "Settings":
        """The settings that bear on every record, so that a change in them makes the whole graph again."""
        return Settings(replace(self.config, title="", licence="", contact="", services=()), sources=self.sources)

    def as_json(self) -> dict[str, str]:
        """The settings by their stored names. The judgements are apart: they are large, and only a load needs them."""
        # Defaults are left out, so that a release which does not know a setting can still open the catalogue.
        defaults = asdict(Config())
        config = {
            name: value for name, value in asdict(self.config).items() if name in _ALWAYS or value != defaults[name]
        }
        judgements = {"decisions": self.judgements.decisions, "matches": self.judgements.matches}
        return {
            "config": json.dumps({**config, "sources": self.sources}, ensure_ascii=False),
            "judgements": json.dumps(judgements, ensure_ascii=False),
        }

    @classmethod
    def from_json(cls, config: str, judgements: str = "") -> "Settings":
        """Refuses what a newer release stored: to ignore a setting could publish what it hides."""
        values, judged = json.loads(config), json.loads(judgements or "{}")
        sources = tuple(values.pop("sources"))
        values["local_fields"] = [_made(LocalField, rule) for rule in values["local_fields"]]
        values["services"] = [_made(Service, service) for service in values["services"]]
        for name, kind in (("decisions", Decision), ("matches", Match)):
            rows = judged.get(name, [])
            _refuse_unknown([name for row in rows if len(row) > len(kind._fields)])
            judged[name] = [kind(*_frozen(row)) for row in rows]
        _refuse_unknown([one.about for one in judged["decisions"] if one.about not in ABOUTS])
        return cls(_made(Config, values), _made(Judgements, judged), sources)


def _made(kind: type[_Stored], values: dict[str, Any]) -> _Stored:
    _refuse_unknown(values.keys() - {one.name for one in fields(kind)})
    return kind(**{name: _frozen(value) for name, value in values.items()})


def _refuse_unknown(names: Collection[str]) -> None:
    if names:
        raise UsageError(say("folder.newer_setting", names=", ".join(sorted(set(names)))))


def _frozen(value: Any) -> Any:
    return tuple(map(_frozen, value)) if isinstance(value, list) else value
