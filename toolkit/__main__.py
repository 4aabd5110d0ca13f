from toolkit.cli.main import toolkit

toolkit()
