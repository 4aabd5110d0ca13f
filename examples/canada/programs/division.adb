-- Division truncates toward zero, and rem has the sign of the dividend.
with Ada.Text_IO; use Ada.Text_IO;

procedure Division is
   procedure Put_Number(N : integer) is
   begin
      if N > 9 then Put_Number(N / 10); end if;
      put(character'val(48 + N rem 10));
   end Put_Number;

   procedure Put_Signed(N : integer) is
   begin
      if N < 0 then put('-'); Put_Number(-N); else Put_Number(N); end if;
      put(' ');
   end Put_Signed;
begin
   for A in -7 .. 7 loop
      for B in -3 .. 3 loop
         if B /= 0 then Put_Signed(A / B); Put_Signed(A rem B); end if;
      end loop;
      Put_Signed(A / 2); Put_Signed(A rem 4);
      new_line;
   end loop;
end Division;
