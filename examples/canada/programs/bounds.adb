-- A for loop evaluates its bounds once, and each name of a declaration gets its own value.
with Ada.Text_IO; use Ada.Text_IO;

procedure Bounds is
   Last   : integer := 3;
   Ticket : integer := 0;

   procedure Put_Number(N : integer) is
   begin
      if N > 9 then Put_Number(N / 10); end if;
      put(character'val(48 + N rem 10));
   end Put_Number;

   function Next return integer is
   begin
      Ticket := Ticket + 1;
      return Ticket;
   end Next;

   A, B, C : integer := Next;
begin
   Put_Number(A); Put_Number(B); Put_Number(C); put(' ');
   for I in 1 .. Last loop Last := Last + 1; Put_Number(I); end loop;
   for I in reverse A .. Last loop Put_Number(I); end loop;
   for I in Last .. A loop put('?'); end loop;
   for I in 2147483646 .. 2147483647 loop put('!'); end loop;
   new_line;
end Bounds;
