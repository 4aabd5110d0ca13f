-- The Mandelbrot set, in fixed-point arithmetic.
with Ada.Text_IO; use Ada.Text_IO;

procedure Mandelbrot is
   One : integer := 4096;

   function Times(A, B : integer) return integer is
   begin
      return A * B / One;
   end Times;

   function Is_Inside(Real, Imaginary : integer) return boolean is
      X, Y, Next : integer := 0;
   begin
      for Step in 1 .. 100 loop
         if Times(X, X) + Times(Y, Y) > 4 * One then return false; end if;
         Next := Times(X, X) - Times(Y, Y) + Real;
         Y := 2 * Times(X, Y) + Imaginary;
         X := Next;
      end loop;
      return true;
   end Is_Inside;
begin
   for Row in reverse -12 .. 12 loop
      for Column in -48 .. 16 loop
         if Is_Inside(Column * One / 24, Row * One / 11) then put('#'); else put('.'); end if;
      end loop;
      new_line;
   end loop;
end Mandelbrot;
