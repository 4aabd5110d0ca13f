"""EBNF is taken apart once, and each method makes its own rules from the result."""

from tests.support.random_grammars import spec_of
from toolkit.ll.marking import add_markers
from toolkit.lr.productions import augment


def shown(rule):
    return " ".join([rule.head, "→", *(symbol.name for symbol in rule.body)])


def test_each_plain_rule_says_what_it_stands_for():
    lowered = spec_of("s : 'a'+ % ',' ('b' | 'c'*)? ;").lowered
    assert [(shown(rule), lowered.sources[rule].kind) for rule in lowered.grammar.rules] == [
        ("s → s_list s_opt", "rule"),
        ("s_list → a s_more", "first"),
        ("s_more → , a s_more", "append"),
        ("s_more →", "end of list"),
        ("s_group → b", "group"),
        ("s_list2 → c s_list2", "append"),
        ("s_list2 →", "empty list"),
        ("s_group → s_list2", "group"),
        ("s_opt → s_group", "present"),
        ("s_opt →", "absent"),
    ]


def test_a_choice_of_operators_gives_a_variant_for_each():
    lowered = spec_of("%left '+'\n%left '*'\n%%\ne : e ('+' | '*') e | 'n' ;").lowered
    variants = lowered.sources[lowered.grammar.rules[0]].variants
    assert [("".join(each.name for each in body), level) for body, level in variants] == [("e+e", "+"), ("e*e", "*")]


def test_lr_leans_lists_left_shares_them_and_writes_options_out():
    rules = augment(spec_of("s : 'a'* 'b' | 'a'+ 'c' ;").lowered).grammar.rules
    assert [(rule.number, shown(rule)) for rule in rules] == [
        (0, "$accept → s $"),
        (3, "s_list → a"),
        (4, "s_list → s_list a"),
        (1, "s → s_list b"),
        (1, "s → b"),
        (2, "s → s_list c"),
    ]


def test_no_helper_takes_a_name_of_the_users():
    lowered = spec_of("s : 'a'+ s_list ; s_list : 'b' ;").lowered
    for grammar in (lowered.grammar, add_markers(lowered).grammar(), augment(lowered).grammar):
        assert "s_list2" in grammar.nonterminals
        assert shown(grammar.rules_of["s_list"][0]).startswith("s_list → b")
