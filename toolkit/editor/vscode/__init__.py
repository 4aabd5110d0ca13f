"""The extension for VS Code: TextMate grammars in `syntaxes/`, and a client that runs `toolkit lsp`.

Start with `package.json`, then `client.js`. `python -m toolkit.editor.vscode` packs them into a .vsix file.
"""
