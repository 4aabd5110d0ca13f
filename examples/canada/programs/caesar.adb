-- The alphabet under three Caesar shifts. Keywords and names ignore case.
with Ada.Text_IO; use Ada.Text_IO;

PROCEDURE Caesar IS
   Apostrophe : Character := ''';

   FUNCTION Shifted(Letter, Key : IN Integer) RETURN Character IS
   BEGIN
      RETURN Character ' Val (65 + (Letter + Key) REM 26);
   END;
BEGIN
   FOR Key IN 1 .. 3 LOOP
      BEGIN
         Put(APOSTROPHE);
         FOR Letter IN 0..25 LOOP Put(shifted(LETTER, key * key)); END LOOP;
         Put(apostrophe);
      END;
      New_Line;
   END LOOP;
END CAESAR;
