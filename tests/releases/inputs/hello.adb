-- The smallest program that says something.
with Ada.Text_IO; use Ada.Text_IO;

procedure Hello is
begin
   put('H'); put('i'); put('!');
   new_line;
end Hello;
