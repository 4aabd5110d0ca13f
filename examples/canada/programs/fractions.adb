-- Sums 1/1 + 1/2 + ... exactly. Records are values: they are returned, copied and compared.
with Ada.Text_IO; use Ada.Text_IO;

procedure Fractions is
   type Fraction is record
      Top, Bottom : integer;
   end record;

   procedure Put_Number(N : integer) is
   begin
      if N > 9 then Put_Number(N / 10); end if;
      put(character'val(48 + N rem 10));
   end Put_Number;

   function Make(Top, Bottom : integer) return Fraction is
      function Gcd(A, B : integer) return integer is
      begin
         if B = 0 then return A; end if;
         return Gcd(B, A rem B);
      end Gcd;

      Result : Fraction;
   begin
      Result.Top := Top / Gcd(Top, Bottom);
      Result.Bottom := Bottom / Gcd(Top, Bottom);
      return Result;
   end Make;

   function Plus(A, B : Fraction) return Fraction is
   begin
      return Make(A.Top * B.Bottom + B.Top * A.Bottom, A.Bottom * B.Bottom);
   end Plus;

   Sum : Fraction := Make(0, 1);
begin
   for N in 1 .. 10 loop
      Sum := Plus(Sum, Make(1, N));
      Put_Number(Sum.Top); put('/'); Put_Number(Sum.Bottom);
      if Sum = Make(6, 4) then put('*'); end if;
      new_line;
   end loop;
   Put_Number(Make(10, 4).Top); new_line;
end Fractions;
