"""The playground: a static site in which the toolkit itself runs, under Pyodide.

Start at `site.py`, which gathers the files; `folder.py` writes them and `server.py` shows them. In the browser,
`web/main.js` sends the three texts to a worker, where `answers.py` asks the pipeline and the report's views.
"""
