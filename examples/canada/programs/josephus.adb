-- Forty-one people stand in a ring, and every third one leaves it. Who is last?
with Ada.Text_IO; use Ada.Text_IO;

procedure Josephus is
   type Person;
   type Link is access Person;
   type Person is record
      Number : integer;
      Next   : Link;
   end record;

   procedure Put_Number(N : integer) is
   begin
      if N > 9 then Put_Number(N / 10); end if;
      put(character'val(48 + N rem 10));
   end Put_Number;

   -- Returns the last person, whose neighbour is the first.
   function Ring(Size : integer) return Link is
      Last  : Link := new Person;
      Added : Link;
   begin
      Last.Number := Size;
      Last.Next := Last;
      for Number in reverse 1 .. Size - 1 loop
         Added := new Person;
         Added.Number := Number;
         Added.Next := Last.Next;
         Last.Next := Added;
      end loop;
      return Last;
   end Ring;

   function After(Start : Link; Steps : integer) return Link is
   begin
      if Steps = 0 then return Start; end if;
      return After(Start.Next, Steps - 1);
   end After;

   Here : Link := Ring(41);
begin
   while Here.Next /= Here loop
      After(Here, 2).Next := After(Here, 4);
      Here := After(Here, 2);
   end loop;
   Put_Number(Here.Number); new_line;
end Josephus;
