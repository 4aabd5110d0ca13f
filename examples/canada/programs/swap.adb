-- Scalar in out parameters are copied in, and copied back on return.
with Ada.Text_IO; use Ada.Text_IO;

procedure Swap is
   type Pair is record
      Left, Right : integer;
   end record;

   A : integer := 1;
   B : integer := 2;
   P : Pair;

   procedure Put_Number(N : integer) is
   begin
      if N > 9 then Put_Number(N / 10); end if;
      put(character'val(48 + N rem 10));
   end Put_Number;

   procedure Exchange(X, Y : in out integer) is
      Kept : integer := X;
   begin
      X := Y;
      Y := Kept;
   end Exchange;

   procedure Bump(X : in out integer) is
   begin
      X := X + 10;
      Put_Number(A);  -- still the old value
      if X > 100 then return; end if;
      X := X + 1;
   end Bump;
begin
   Exchange(A, B); Put_Number(A); Put_Number(B); new_line;
   P.Left := 3; P.Right := 4;
   Exchange(P.Left, P.Right); Put_Number(P.Left); Put_Number(P.Right); new_line;
   Bump(A); put(' '); Put_Number(A); new_line;
end Swap;
