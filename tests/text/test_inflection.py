"""Grammatical forms, and slips."""

from itertools import permutations

import pytest

from marcld.text.folding import fold, loose
from marcld.text.inflection import other_forms
from marcld.text.slips import one_slip_away

ONE_WORD = [
    "Коцюбинський Коцюбинського Коцюбинському Коцюбинським",
    "Лепкий Лепкого Лепким",
    "Франко Франка Франкові Франком",
    "Українка Українки Українці Українкою",
    "Кобилянська Кобилянської Кобилянською",
    "Леся Лесі Лесею",
    "Ольга Ользі Ольги",
    "Андрій Андрія Андрієм",
    "Драгоманов Драгоманова Драгомановим",
    "Костомарів Костомарова",
    "Київ Києва Києві",
    "Львів Львова Львові",
    "пісня пісні пісень піснями",
    "казка казок казці",
    "розвиток розвитку",
    "українець українця українців",
    "школа шкіл школі",
    "історія історії історією",
    "видання видань виданнях",
    "діяльність діяльності",
    "кобзар кобзаря",
    "сім'я сім’ї",
    "діти дітей дитина",
    "художній художнього художня",
    "Тернопіль Тернополя Тернополі",
    "Кременчук Кременчуці",
    "модель моделлю",
    "стаття статей статті",
    "число чисел",
    "словарь словарём",
    "Толстой Толстого Толстым",
    "Достоевский Достоевского Достоевском",
    "Пушкин Пушкина Пушкиным",
    "Ахматова Ахматовой",
    "Лев Льва",
    "Гоголь Гоголя",
    "сочинение сочинения сочинений сочинениях",
    "Россия России Россией",
    "отец отца отцы",
    "время времени",
    "письмо писем письма",
    "القاهرة قاهرة بالقاهرة",
]


@pytest.mark.parametrize("forms", ONE_WORD)
def test_each_form_leads_to_the_others(forms):
    assert [pair for pair in permutations(forms.split(), 2) if loose(pair[1]) not in other_forms(fold(pair[0]))] == []


@pytest.mark.parametrize(
    "pair", ["Франко Франція", "мова мовчання", "право правда", "про при", "mann manna", "кіт кит"]
)
def test_other_words_stay_apart(pair):
    one, other = pair.split()
    assert loose(other) not in other_forms(fold(one))


def test_forms_are_romanised_too():
    assert {"kotsiubynskyi", "kotsiubynskoho"} <= other_forms("коцюбинським")


@pytest.mark.parametrize("typed", ["кобзр", "кобзарр", "кобзор", "кобазр"])
def test_one_slip_is_undone(typed):
    assert one_slip_away(typed)["кобзар"] == "кобзар"
