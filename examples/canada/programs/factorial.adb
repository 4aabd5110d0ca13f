-- 100 factorial, as a list of digits, lowest first.
with Ada.Text_IO; use Ada.Text_IO;

procedure Factorial is
   type Digit;
   type Number is access Digit;
   type Digit is record
      Value  : integer;
      Higher : Number;
   end record;

   procedure Multiply(N : in out Number; Factor, Carry : integer) is
      Total : integer;
   begin
      if N = null then
         if Carry = 0 then return; end if;
         N := new Digit;
         N.Value := 0;
      end if;
      Total := N.Value * Factor + Carry;
      N.Value := Total rem 10;
      Multiply(N.Higher, Factor, Total / 10);
   end Multiply;

   procedure Print(N : Number) is
   begin
      if N /= null then Print(N.Higher); put(character'val(48 + N.Value)); end if;
   end Print;

   Product : Number := null;
begin
   Multiply(Product, 0, 1);
   for I in 2 .. 100 loop Multiply(Product, I, 0); end loop;
   Print(Product); new_line;
end Factorial;
