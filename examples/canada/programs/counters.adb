-- Each call has its own variables, which the subprograms nested in it read and write.
with Ada.Text_IO; use Ada.Text_IO;

procedure Counters is
   procedure Put_Number(N : integer) is
   begin
      if N > 9 then Put_Number(N / 10); end if;
      put(character'val(48 + N rem 10));
   end Put_Number;

   procedure Level(Depth : integer) is
      Count : integer := 0;

      procedure Twice is
         procedure Once is
         begin
            Count := Count + Depth;
         end Once;
      begin
         Once;
         if Depth < 4 then Level(Depth + 1); end if;
         Once;
      end Twice;
   begin
      Twice;
      Put_Number(Count); put(' ');
   end Level;
begin
   Level(1); new_line;
end Counters;
