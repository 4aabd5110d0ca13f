-- An inner name hides an outer one, but only from its own declaration on.
with Ada.Text_IO; use Ada.Text_IO;

procedure Hiding is
   X : character := 'a';

   procedure Show is
   begin
      put(X);
   end Show;

   procedure Inner is
      Before : character := X;
      X      : character := 'b';

      procedure Show is
      begin
         put(X);
      end Show;
   begin
      put(Before); Show;
      for X in 1 .. 2 loop put(character'val(48 + X)); end loop;
      put(X);
   end Inner;

   procedure Own_Types is
      type Boolean is record
         Value : character;
      end record;
      Own_Types : Boolean;
   begin
      Own_Types.Value := 'c';
      put(Own_Types.Value);
   end Own_Types;
begin
   Show; Inner; Show; Own_Types; new_line;
end Hiding;
