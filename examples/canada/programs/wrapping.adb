-- A linear congruential generator, which relies on integers wrapping at 32 bits.
with Ada.Text_IO; use Ada.Text_IO;

procedure Wrapping is
   State : integer := 1;

   function Next return integer is
   begin
      State := State * 1103515245 + 12345;
      return State;
   end Next;

   Drawn : integer;
begin
   for I in 1 .. 60 loop
      Drawn := Next;
      if Drawn < 0 then put('-'); end if;
      put(character'val(109 + Drawn / 65536 rem 13));
   end loop;
   new_line;
end Wrapping;
