#include "support.h"

#define HEADER "px,py,pz,nx,ny,nz\n"

Test(fragment_table, reads_a_table_however_it_was_saved) {
    static const char *const files[] = {
        "px,py,pz,nx,ny,nz\n1.5,2,3,0,-0.25,1",
        "\xef\xbb\xbfPX,Py,pz,NX,ny,nz\r\n1.5,2,3,0,-0.25,1\r\n\r\n",
        "sep=;\npx;py;pz;nx;ny;nz\n1,5;2;3;0;-0,25;1\n;;;;;\n",
        "My fragments\n\nnz\tnote\tpx\tpy\tpz\tnx\tny\n1\ta,b\t1.5\t2\t3\t0\t-0.25\n",
        "\"px\",\"py\",\"pz\",\"nx\",\"ny\",\"nz\"\r\"1.5\", 2 ,3E0,0,\u22120.25,+1\r",
        "x,y,z,nx,ny,nz\n1.5,2,3,0,-0.25,1\n",
        "x,y,px,py,pz,nx,ny,nz\n640,480,1.5,2,3,0,-0.25,1\n",
        "//X Y Z Nx Ny Nz\n  1.5   2 3\t0 -0.25 1 \n# a b c d e f g\n",
        "# px,py,pz,nx,ny,nz\n1.5 2 3 0 -0.25 1\n",
        "# x y z nx ny nz\n1.5,2,3,0,-0.25,1\n",
        "x y z nx ny nz\n1.5, 2, 3, 0, -0.25, 1\n",
        "x y z nx ny nz\n1,5 2 3 0 -0,25 1\n",
        "About nx and ny\nx (m),y (m),z (m),normal_x,normal_y,normal_z\n1.5,2,3,0,-0.25,1\n",
        ("\"Normals:0\",\"Normals:1\",\"Normals:2\",\"Points:0\",\"Points:1\",\"Points:2\"\n"
         "0,-0.25,1,1.5,2,3\n"),
        "Normals:0,Normals:1,Normals:2,Points:0,Points:1,Points:2\n0,-0.25,1,1.5,2,3\n",
        ",P.x,P.y,P.z,N.x,N.y,N.z\n0,1.5,2,3,0,-0.25,1\n",
        ("VTX, POSITION.x, POSITION.y, POSITION.z, NORMAL.x, NORMAL.y, NORMAL.z\n"
         "0, 1.5, 2, 3, 0, -0.25, 1\n"),
        "VTX, POSITION.x, POSITION.y, POSITION.z, NORMAL.x, ny, nz\n0, 1.5, 2, 3, 0, -0.25, 1\n"};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        const workload_view view =
            opened_view((workload_request){.input = scratch_file("f.csv", files[i])});
        const fragment f = workload_fragment(&view, 0);
        cr_expect(view.count == 1);
        EXPECT_VECTOR(f.position, 1.5, 2, 3, 0);
        EXPECT_VECTOR(f.normal, 0, -0.25, 1, 0);
    }
}

Test(fragment_table, thousands_marks_beside_a_decimal_mark_are_dropped) {
    const char *path =
        scratch_file("f.csv", "px;py;pz;nx;ny;nz\n13.297,5;-1.000.000,25;1 250,5;0;0;1\n");
    const workload_view view = opened_view((workload_request){.input = path});
    const fragment f = workload_fragment(&view, 0);
    EXPECT_VECTOR(f.position, 13297.5, -1000000.25, 1250.5, 0);
}

Test(fragment_table, a_file_is_tiled_to_reach_a_count) {
    const workload_view view = opened_view((workload_request){
        .input = scratch_file("f.csv", HEADER "0,0,0,0,0,1\n1,0,0,0,0,1\n2,0,0,0,0,1\n")});
    for (size_t i = 0; i < 10; i++)
        cr_expect(workload_fragment(&view, i).position[0] == (float)(i % 3));
}

Test(fragment_table, reads_every_material_column) {
    const workload_view view = opened_view((workload_request){
        .input = scratch_file("f.csv",
                              "emission_r,emission_g,emission_b,specular_r,specular_g,specular_b,"
                              "shininess,albedo_r,albedo_g,albedo_b," HEADER
                              "1,2,3,4,5,6,7,8,9,10,0,0,0,0,0,1\n")});
    const fragment f = workload_fragment(&view, 0);
    EXPECT_VECTOR(f.emission, 1, 2, 3, 0);
    EXPECT_VECTOR(f.specular, 4, 5, 6, 0);
    EXPECT_VECTOR(f.albedo, 8, 9, 10, 0);
    cr_expect(f.shininess == 7);
}

Test(fragment_table, a_spread_view_takes_stretches_from_all_over) {
    enum { ROWS = 3000 };
    static char table[20 * ROWS] = HEADER;
    for (int row = 0; row < ROWS; row++)
        append_text(table, sizeof table, "%d,0,0,0,0,1\n", row);
    const workload_view whole =
        opened_view((workload_request){.input = scratch_file("f.csv", table)});
    for (size_t count = 200; count < ROWS; count += 933) {
        workload_view view = whole;
        view.count = count;
        cr_expect(workload_fragment(&view, count - 1).position[0] == (float)(count - 1));
        workload_view_spread(&view);
        float last = -1;
        size_t jumps = 0;
        for (size_t i = 0; i < count; i++) {
            const float row = workload_fragment(&view, i).position[0];
            cr_assert(row > last);
            jumps += row > last + 1;
            last = row;
        }
        cr_expect(last > 0.9 * ROWS && jumps <= 64);
    }
}

Test(fragment_table, a_fault_is_named_with_its_line) {
    static const char *const faults[][2] = {
        {HEADER "0,0,0,0,0,1\n0,0,0,0,1\n", "line 3: the row is short"},
        {HEADER "0,5,0,0,0,0,1\n", "line 2: the row has 7 cells"},
        {HEADER "0,0,zero,0,0,1\n", "line 2: column pz: 'zero' is not a number"},
        {HEADER "0,0,,0,0,1\n", "line 2: column pz: a number is missing"},
        {HEADER "1e39,0,0,0,0,1\n", "does not fit a float"},
        {HEADER "\"1,234\",0,0,0,0,1\n0,0,0,0,0,1\n", "line 2: '1,234' is ambiguous"},
        {HEADER "\"1,234\",0,0,0,0,1\n0.5,0,0,0,0,1\n", "'1,234' is ambiguous"},
        {HEADER "0,0,0,0,0,\"1\n", "line 2: a quote is never closed"},
        {"px,py,pz,nx,ny\n0,0,0,0,1\n", "no column 'nz'"},
        {"My points\nx,y,z\n0,0,1\n",
         "line 2: the header has no column 'nx', 'ny', 'nz'; it reads 'x,y,z'"},
        {"nx:ny:nz\n0:0:1\n", "has no comma"},
        {"px,py,nx,ny,nz\n0,0,0,0,1\n", "only some of the columns px, py and pz"},
        {"nx,ny,nz,nx\n0,0,1,0\n", "'nx' twice"},
        {"nx ny nz\n0 0\n", "line 2: the row is short"},
        {HEADER, "no rows"},
        {"0,0,0,0,0,1\n", "no header"}};
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        source s = {0};
        failure why = {""};
        cr_expect(!fragment_table_parse(&s, faults[i][0], &why), "%s", faults[i][0]);
        EXPECT_MENTION(why, faults[i][1]);
        source_free(&s);
    }
}
