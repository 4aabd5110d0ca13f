-- Finds the longest Collatz sequence that starts below 1000.
with Ada.Text_IO; use Ada.Text_IO;

procedure Collatz is
   Best, Longest : integer := 1;

   procedure Put_Number(N : integer) is
   begin
      if N > 9 then Put_Number(N / 10); end if;
      put(character'val(48 + N rem 10));
   end Put_Number;

   function Length(Start : integer) return integer is
      N     : integer := Start;
      Steps : integer := 1;

      procedure Step is
      begin
         if N rem 2 = 0 then N := N / 2; else N := 3 * N + 1; end if;
         Steps := Steps + 1;
      end Step;
   begin
      while not (N = 1) loop Step; end loop;
      return Steps;
   end Length;
begin
   for Start in 2 .. 999 loop
      if Length(Start) > Longest then
         Best := Start;
         Longest := Length(Start);
      end if;
   end loop;
   Put_Number(Best); put(' '); Put_Number(Longest); new_line;
end Collatz;
