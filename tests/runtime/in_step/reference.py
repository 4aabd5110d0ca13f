"""What a drawn pair means, with nothing of the toolkit: one token at a time, and only when it is needed."""

import re
from functools import cache

from tests.runtime.in_step.drawing import PROLOGUE, Action


class RefusedError(Exception):
    pass


class Run:
    def __init__(self, pair, text):
        self.pair, self.text = pair, text
        self.start = self.position = 0
        self.condition, self.ahead = "INITIAL", None
        self.names = {"BEGIN": self.begin, "yyless": self.less, "INITIAL": "INITIAL", "RAW": "RAW", "yytext": ""}
        exec(PROLOGUE + pair.helpers, self.names)

    def begin(self, condition):
        self.condition = condition

    def less(self, length):
        self.position = self.start + length
        self.names["yytext"] = self.text[self.start : self.position]

    def act(self, code, values=()):
        exec(compiled(code), self.names)
        return self.names["action"](values)

    def scan(self):
        while self.position < len(self.text):
            matches = [
                (found.end(), -rank, found.end(1), code)
                for rank, (pattern, code) in enumerate(self.pair.scanner_rules[self.condition])
                if (found := regex(pattern).match(self.text, self.position))
            ]
            if not matches:
                raise RefusedError
            _, _, end, code = max(matches)
            self.start, self.position = self.position, end
            self.names.update(yytext=self.text[self.start : end], yylval=None)
            if kind := self.act(code):
                return kind, self.names["yytext"] if self.names["yylval"] is None else self.names["yylval"]
        self.names["yytext"] = ""
        return "end", None

    def peek(self):
        self.ahead = self.ahead or self.scan()
        return self.ahead[0]

    def can_start(self, symbol):
        if symbol in self.pair.rules:
            return any(not isinstance(each[0], Action) and self.can_start(each[0]) for each in self.pair.rules[symbol])
        return self.peek() == symbol.strip("'")

    def choose(self, alternatives):
        if len(alternatives) == 1:
            return alternatives[0]
        for items in alternatives:  # an empty one comes last
            if isinstance(items[0], Action) or self.can_start(items[0]):
                return items
        raise RefusedError

    def value(self, symbol):
        if symbol.endswith("*"):
            items = []
            while self.can_start(symbol[:-1]):
                items.append(self.value(symbol[:-1]))
            return items
        if symbol in self.pair.rules:
            values = [None]
            for item in self.choose(self.pair.rules[symbol]):
                values.append(self.act(item.code, values) if isinstance(item, Action) else self.value(item))
            return values[-1]
        if not self.can_start(symbol):
            raise RefusedError
        (_, value), self.ahead = self.ahead, None
        return value

    def result(self):
        value = self.value("top")
        self.value("end")
        return value


@cache
def regex(pattern):
    head, _, tail = pattern.partition("/")
    return re.compile(f"({head}){tail}", re.MULTILINE)


@cache
def compiled(code):
    body = re.sub(r"\$(\d+)", r"values[\1]", code).replace("$$ =", "return")
    return compile(f"def action(values):\n    global count, yylval\n    {body}", "<action>", "exec")
