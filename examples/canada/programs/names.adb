-- Names that Python or C keep for themselves are ordinary here.
with Ada.Text_IO; use Ada.Text_IO;

procedure Names is
   type Class is record
      Def, None, Self, Int : integer;
   end record;

   Struct, Lambda : Class;
   Str            : character := 's';

   procedure Print(Printf, Main : integer) is
   begin
      for Reversed in reverse Printf .. Main loop put(character'val(48 + Reversed)); end loop;
   end Print;
begin
   Struct.Def := 1; Struct.None := 4; Struct.Self := 0; Struct.Int := 0;
   Lambda := Struct;
   Print(Lambda.Def, Lambda.None); put(Str); new_line;
end Names;
