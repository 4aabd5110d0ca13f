-- Ackermann's function, and a recursion 20,000 calls deep.
with Ada.Text_IO; use Ada.Text_IO;

procedure Ackermann is
   procedure Put_Number(N : integer) is
   begin
      if N > 9 then Put_Number(N / 10); end if;
      put(character'val(48 + N rem 10));
   end Put_Number;

   function A(M, N : integer) return integer is
   begin
      if M = 0 then return N + 1;
      elsif N = 0 then return A(M - 1, 1);
      else return A(M - 1, A(M, N - 1));
      end if;
   end A;

   function Sum(N : integer) return integer is
   begin
      if N = 0 then return 0; end if;
      return N + Sum(N - 1);
   end Sum;
begin
   for M in 0 .. 3 loop Put_Number(A(M, 5)); put(' '); end loop;
   Put_Number(Sum(20000)); new_line;
end Ackermann;
