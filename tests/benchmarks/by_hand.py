"""queens.adb and mandelbrot.adb as one would write them in Python: the same steps, with no wrapping at 32 bits."""

import sys


def queens():
    class Queen:
        __slots__ = ("above", "column")

    drawn = False

    def is_safe(column, other):
        distance = 1
        while other is not None:
            if other.column == column or other.column == column + distance or other.column == column - distance:
                return False
            other = other.above
            distance += 1
        return True

    def draw(size, placed):
        if placed is not None:
            draw(size, placed.above)
            print("".join("Q" if column == placed.column else "." for column in range(1, size + 1)))

    def solutions(size, row, placed):
        nonlocal drawn
        if row > size:
            if size == 8 and not drawn:
                draw(size, placed)
                drawn = True
            return 1
        count, queen = 0, Queen()
        queen.above = placed
        for column in range(1, size + 1):
            if is_safe(column, placed):
                queen.column = column
                count += solutions(size, row + 1, queen)
        return count

    for size in range(1, 9):
        print(solutions(size, 1, None))


def mandelbrot():
    one = 4096

    def times(a, b):
        return int(a * b / one)

    def is_inside(real, imaginary):
        x = y = 0
        for _ in range(100):
            if times(x, x) + times(y, y) > 4 * one:
                return False
            x, y = times(x, x) - times(y, y) + real, 2 * times(x, y) + imaginary
        return True

    for row in range(12, -13, -1):
        for column in range(-48, 17):
            sys.stdout.write("#" if is_inside(int(column * one / 24), int(row * one / 11)) else ".")
        print()
