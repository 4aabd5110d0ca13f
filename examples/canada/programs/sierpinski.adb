-- Pascal's triangle modulo 2.
with Ada.Text_IO; use Ada.Text_IO;

procedure Sierpinski is
   -- By Lucas's theorem, C(N, K) is odd unless K has a bit that N lacks.
   function Is_Odd(N, K : integer) return boolean is
   begin
      return K = 0 or else (K rem 2 <= N rem 2 and then Is_Odd(N / 2, K / 2));
   end Is_Odd;
begin
   for N in 0 .. 15 loop
      for Blank in N .. 14 loop put(' '); end loop;
      for K in 0 .. N loop
         if K > 0 then put(' '); end if;
         if Is_Odd(N, K) then put('*'); else put(' '); end if;
      end loop;
      new_line;
   end loop;
end Sierpinski;
