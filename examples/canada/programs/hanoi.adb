-- The towers of Hanoi.
with Ada.Text_IO; use Ada.Text_IO;

procedure Hanoi is
   Moves : integer := 0;

   procedure Put_Number(N : integer) is
   begin
      if N > 9 then Put_Number(N / 10); end if;
      put(character'val(48 + N rem 10));
   end Put_Number;

   procedure Move(Discs : integer; From, Via, Onto : character) is
   begin
      if Discs > 0 then
         Move(Discs - 1, From, Onto, Via);
         put(From); put('-'); put('>'); put(Onto); new_line;
         Moves := Moves + 1;
         Move(Discs - 1, Via, From, Onto);
      end if;
   end Move;
begin
   Move(4, 'A', 'B', 'C');
   Put_Number(Moves); new_line;
end Hanoi;
