"""The choice of the language that messages are in."""

from marcld.messages import LANGUAGES, language_of_locale, say
from marcld.model.errors import UsageError


def chosen_language(asked: str | None) -> str:
    """What was asked for, else the user's locale, else English."""
    if not asked:
        return language_of_locale()
    language = asked.lower().replace("ua", "uk")[:2]
    if language not in LANGUAGES:
        raise UsageError(say("language.unknown", asked=asked, languages=", ".join(LANGUAGES)))
    return language
