// A browser loads no module from a file, and there the page's first words say what to do.
if (location.protocol !== "file:") {
  const notice = document.getElementById("unserved");
  notice.hidden = true;
  import("./main.js").catch((error) => {
    notice.hidden = false;
    notice.append(String(error));
  });
}
