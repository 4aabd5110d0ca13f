"""The page's own words. Its scripts fill in the braces that are left."""

from __future__ import annotations

from toolkit.text.catalogue import say


def view_titles() -> dict[str, str]:
    """But for the output, each is a part of the report."""
    return {
        "output": say("Output"),
        "tokens": say("Tokens"),
        "input": say("Tree"),
        "stepper": say("Parse steps"),
        "sets": say("Sets"),
        "table": say("Table"),
        "grammar": say("Diagrams"),
        "automata": say("Automata"),
        "walker": say("Scan steps"),
        "constructions": say("Constructions"),
    }


def page_words() -> dict[str, str]:
    return {
        "title": say("toolkit playground"),
        "menu": say("Examples and your work"),
        "yourWork": say("Your work"),
        "untitled": say("Untitled"),
        "fromLink": say("From a link"),
        "new": say("New"),
        "delete": say("Delete"),
        "confirmDelete": say("Delete this work from the browser? This cannot be undone."),
        "share": say("Share"),
        "link": say("A link to these three texts"),
        "copied": say("The link is copied. It carries the three texts."),
        "notCopied": say("Copy this link. It carries the three texts."),
        "close": say("Close"),
        "language": say("Language"),
        "theme": say("Light or dark"),
        "scanner": say("Scanner"),
        "grammar": say("Grammar"),
        "input": say("Input"),
        "scannerHint": say("Patterns and actions, as in flex. Without them, the grammar's terminals are the tokens."),
        "grammarHint": say("Rules, as in bison or in a course: S -> a S b | ε. Without them, the scanner runs alone."),
        "inputHint": say("The text to scan and parse."),
        "enlarge": say("Give this text more room"),
        "extension": say("Kind of file"),
        "method": say("Method"),
        "ownMethod": say("default method"),
        "messages": say("Messages"),
        "views": say("Views"),
        "error": say("Error"),
        "warning": say("Warning"),
        "note": say("Note"),
        "run": say("Run"),
        "stop": say("Stop"),
        "allow": say("Run its code"),
        "guarded": say("This work comes from a link. Its code runs only when you say so, shut off from all the rest."),
        "waiting": say("This view runs the link's code. Read that code, then let it run."),
        "starting": say("Python is starting…"),
        "working": say("Working…"),
        "stopped": say("Stopped. Edit a text, or choose Run, to start again."),
        "flooded": say("The program was stopped, as its output is too long."),
        "crashed": say("Python could not finish: {reason}", reason="{reason}"),
        "tooDeep": say("This nests too deeply for a browser. Use the toolkit on your own machine."),
        "noOutput": say("The program ended, and printed nothing."),
        "status": say("The program ended with status {status}.", status="{status}"),
        "notLoaded": say("The playground could not start: {reason}", reason="{reason}"),
        "notSaved": say("This browser does not keep your work. Choose Share, and keep the link."),
        "damagedLink": say("This link is damaged or cut short, so it was not opened. Ask for the whole of it."),
        "hugeLink": say("These texts are too long for a link."),
        "needsServer": say(
            "This page needs JavaScript and a web server. Put its folder on one, or run: toolkit playground --serve"
        ),
    }
