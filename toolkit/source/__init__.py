"""Files: decoding them, writing them safely, and collecting what is wrong in them."""
