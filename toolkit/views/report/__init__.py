"""The HTML report. Python prepares each section, `assets/page.html.j2` lays them out, and the scripts move them."""
